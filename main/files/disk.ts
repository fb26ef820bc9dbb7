import { InputError } from '../../core/input-error';
import { readBounded } from './read';

const MAX_DISK_BYTES = 256 * 2 ** 20;
export const BLOCK_BYTES = 512;

/** Reads an xv6 disk, and refuses one that is empty, cut off or something else altogether. */
export function readDisk(path: string): Buffer {
  const disk = readBounded(path, MAX_DISK_BYTES, 'a disk image');
  if (disk.length === 0) throw new InputError(`${path} is empty, so it is not an xv6 disk.`);
  // Every revision starts its superblock, block 1, with the total, data and inode counts.
  const field = (index: number): number =>
    disk.length < 2 * BLOCK_BYTES ? 0 : disk.readUInt32LE(BLOCK_BYTES + 4 * index);
  const [blocks, dataBlocks, inodes] = [field(0), field(1), field(2)];
  const plausible = inodes > 0 && dataBlocks > 0 && dataBlocks < blocks;
  if (!plausible || blocks * BLOCK_BYTES > MAX_DISK_BYTES) {
    throw new InputError(
      `${path} is not an x86 xv6 disk, or is damaged: it has no valid superblock. The disk is usually named fs.img.`,
    );
  }
  if (disk.length < blocks * BLOCK_BYTES) {
    const present = Math.floor(disk.length / BLOCK_BYTES);
    throw new InputError(`${path} is cut off: it has ${present} of its ${blocks} blocks.`);
  }
  return disk.subarray(0, disk.length - (disk.length % BLOCK_BYTES));
}
