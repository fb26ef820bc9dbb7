import { memberOf } from '../../core/debug-info/dwarf-types';
import { InputError } from '../../core/input-error';
import type { Program } from '../../core/own-kernel/program';
import { readDisk, vetDisk, type Disk } from '../files/disk';
import { DiskContents } from '../files/disk-contents';
import type { DiskFormat } from '../files/disk-layout';
import { withProgram } from '../files/disk-program';
import type { BuildFiles } from './locate';
import { PROGRAM_NOTE_ADVICE, loadsItsNote } from './property-note';

export interface OwnDisk {
  bytes: Buffer;
  names: string[];
}

/** Reads the disk for a kernel, and refuses one that this kernel could not start from. */
export function readDiskFor(program: Program, files: BuildFiles): OwnDisk {
  const inner = innerDisk(program);
  const path = inner ? `The disk inside ${files.kernel}` : files.disk;
  if (path === null) {
    throw new InputError(
      `${files.kernel} has no fs.img beside it. Run "make fs.img" there, or name a disk with --disk.`,
    );
  }
  const disk = inner ? vetDisk(inner.bytes, path) : readDisk(path);
  checkFit(program, disk, path);
  const contents = DiskContents.of(disk.bytes);
  if (!contents) {
    throw new InputError(`${path} is damaged: it has no root directory. Make it again.`);
  }
  if (loadsItsNote(contents.startOf('init'))) {
    throw new InputError(`${path} has programs that xv6 cannot start, ${PROGRAM_NOTE_ADVICE}`);
  }
  return { bytes: disk.bytes, names: contents.rootNames() };
}

/**
 * What to boot so that the kernel finds `file` at `folder/name`, wherever it keeps its disk. No
 * address changes, so `program` describes the new kernel too. Null if the disk cannot take it.
 */
export function buildWithProgram(
  program: Program,
  ownDisk: OwnDisk,
  folder: string,
  name: string,
  file: Uint8Array,
): { kernel: Buffer; disk: Buffer } | null {
  const disk = withProgram(ownDisk.bytes, folder, name, file);
  if (!disk) return null;
  const kernel = Buffer.from(program.bytes);
  const inner = innerDisk(program);
  if (inner) kernel.set(disk, inner.offset);
  return { kernel, disk };
}

/** `kernelmemfs` has fs.img linked into it, and reads no other disk. */
function innerDisk({ symbols, elf, bytes }: Program): { offset: number; bytes: Buffer } | null {
  const [start, end] = ['start', 'end'].map((it) => symbols.get(`_binary_fs_img_${it}`)?.address);
  if (start === undefined || end === undefined) return null;
  const segment = elf.segments.find((it) => it.address <= start && end <= it.address + it.fileSize);
  if (!segment) return null;
  const offset = segment.offset + start - segment.address;
  return { offset, bytes: Buffer.from(bytes.subarray(offset, offset + end - start)) };
}

function checkFit(program: Program, { layout }: Disk, path: string): void {
  const advice = 'Use the fs.img that was built with this kernel.';
  const format = formatReadBy(program);
  if (format !== null && format !== layout.format) {
    throw new InputError(
      `${path} is a disk from xv6 ${layout.format}, but the kernel reads disks from ${format}. ${advice}`,
    );
  }
  const block = memberOf(program.types?.structs.get('buf'), 'data')?.type;
  if (block?.kind === 'array' && block.size !== layout.blockSize) {
    throw new InputError(
      `${path} has blocks of ${layout.blockSize} bytes, but the kernel's BSIZE is ${block.size}. ${advice}`,
    );
  }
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
