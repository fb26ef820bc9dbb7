import {
  BLOCK_SIZE,
  FILE_TYPE,
  INODE_SIZE,
  ROOT_INODE,
  SUPERBLOCK_FIELDS,
  type Superblock,
} from './disk-format';

/** Students change `BSIZE`, and widen the inode. The disk states neither, so we try each. */
const BLOCK_SIZES = [1, 2, 4, 8, 16].map((times) => times * BLOCK_SIZE);
const INODE_SIZES = [1, 2, 4].map((times) => times * INODE_SIZE);
const OLD_INODE_START = 2;

/** Revision 8 puts its inodes at a fixed block. Later ones say in the superblock where they are. */
export type DiskFormat = 'revision 8' | 'revision 9 or later';

/** Where things are on a disk of any revision. The numbers are the disk's own: check each use. */
export interface DiskLayout extends Superblock {
  format: DiskFormat;
  blockSize: number;
  inodeSize: number;
  dataStart: number;
}

/** Null if no block size gives a valid superblock. */
export function layoutOf(disk: Buffer): DiskLayout | null {
  for (const blockSize of BLOCK_SIZES.filter((size) => disk.length >= 2 * size)) {
    const superblock = Object.fromEntries(
      SUPERBLOCK_FIELDS.map((name, index) => [name, disk.readUInt32LE(blockSize + 4 * index)]),
    ) as Superblock;
    const { blocks, dataBlocks, inodes } = superblock;
    if (inodes > 0 && dataBlocks > 0 && dataBlocks < blocks) {
      return layOut(disk, blockSize, superblock);
    }
  }
  return null;
}

function layOut(disk: Buffer, blockSize: number, superblock: Superblock): DiskLayout {
  const { blocks, dataBlocks, inodes, logBlocks } = superblock;
  const inodeStart = superblock.inodeStart || OLD_INODE_START;
  const findsRoot = (size: number): boolean =>
    disk[inodeStart * blockSize + ROOT_INODE * size] === FILE_TYPE.directory;
  const inodeSize = INODE_SIZES.find(findsRoot) ?? INODE_SIZE;
  const common = { ...superblock, blockSize, inodeSize, inodeStart };
  if (superblock.inodeStart > 0) {
    return { ...common, format: 'revision 9 or later', dataStart: blocks - dataBlocks };
  }
  const logStart = blocks - logBlocks;
  const bitmapStart = inodeStart + Math.floor((inodes * inodeSize) / blockSize) + 1;
  const dataStart = logStart - dataBlocks;
  return { ...common, format: 'revision 8', logStart, bitmapStart, dataStart };
}
