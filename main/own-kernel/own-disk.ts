import { memberOf } from '../../core/debug-info/dwarf-types';
import { InputError } from '../../core/input-error';
import type { Program } from '../../core/own-kernel/program';
import { readDisk } from '../files/disk';
import { DiskContents } from '../files/disk-contents';
import type { DiskFormat } from '../files/disk-layout';
import type { BuildFiles } from './locate';

export interface OwnDisk {
  bytes: Buffer;
  names: string[];
}

/** Reads the disk for a kernel, and refuses one that this kernel could not start from. */
export function readDiskFor(program: Program, files: BuildFiles): OwnDisk {
  if (files.disk === null) {
    throw new InputError(
      `${files.kernel} has no fs.img beside it. Run "make fs.img" there, or name a disk with --disk.`,
    );
  }
  const { bytes, layout } = readDisk(files.disk);
  const [has, needs] = [layout.format, formatReadBy(program)];
  if (needs !== null && has !== needs) {
    throw new InputError(
      `${files.disk} is a disk from xv6 ${has}, but the kernel reads disks from ${needs}. Use the fs.img that was built with this kernel.`,
    );
  }
  const names = DiskContents.of(bytes)?.rootNames();
  if (!names) {
    throw new InputError(`${files.disk} is damaged: it has no root directory. Make it again.`);
  }
  return { bytes, names };
}

function formatReadBy({ types, symbols }: Program): DiskFormat | null {
  const superblock = types?.structs.get('superblock');
  if (memberOf(superblock, 'nlog')) {
    return memberOf(superblock, 'inodestart') ? 'revision 9 or later' : 'revision 8';
  }
  // The superblock became a global variable when it gained the new fields.
  if (symbols.get('readsb')) return symbols.get('sb') ? 'revision 9 or later' : 'revision 8';
  return null;
}
