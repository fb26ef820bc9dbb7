import { InputError } from '../../core/input-error';
import { BLOCK_SIZE } from './disk-format';
import { layoutOf, type DiskLayout } from './disk-layout';
import { readBounded } from './read';

const MAX_DISK_BYTES = 256 * 2 ** 20;

export interface Disk {
  bytes: Buffer;
  layout: DiskLayout;
}

export function readDisk(path: string): Disk {
  return vetDisk(readBounded(path, MAX_DISK_BYTES, 'a disk image'), path);
}

/** Refuses a disk that is empty, cut off or something else altogether. */
export function vetDisk(disk: Buffer, path: string): Disk {
  if (disk.length === 0) throw new InputError(`${path} is empty, so it is not an xv6 disk.`);
  const layout = layoutOf(disk);
  if (!layout || layout.blocks * layout.blockSize > MAX_DISK_BYTES) {
    throw new InputError(
      `${path} is not an x86 xv6 disk, or is damaged: it has no valid superblock. The disk is usually named fs.img.`,
    );
  }
  const present = Math.floor(disk.length / layout.blockSize);
  if (present < layout.blocks) {
    throw new InputError(`${path} is cut off: it has ${present} of its ${layout.blocks} blocks.`);
  }
  return { bytes: disk.subarray(0, disk.length - (disk.length % BLOCK_SIZE)), layout };
}
