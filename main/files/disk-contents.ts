import { BLOCK_BYTES } from './disk';

const INODE_BYTES = 64;
const ENTRY_BYTES = 16;
const DIRECT_BLOCKS = 12;
const ROOT_INODE = 1;
const TYPE_DIRECTORY = 1;
const OLD_FIRST_INODE_BLOCK = 2;

/** Revision 8 puts its inodes at a fixed block. Later ones say in the superblock where they are. */
export type DiskFormat = 'revision 8' | 'revision 9 or later';

/** `disk` must have passed `readDisk`. */
export function formatOfDisk(disk: Buffer): DiskFormat {
  return firstInodeBlock(disk) === 0 ? 'revision 8' : 'revision 9 or later';
}

/** The names in the root directory, or null if the disk has no such directory. */
export function rootNames(disk: Buffer): string[] | null {
  const block = (number: number): Buffer =>
    number === 0
      ? Buffer.alloc(0)
      : disk.subarray(number * BLOCK_BYTES, (number + 1) * BLOCK_BYTES);
  const inodes = block(firstInodeBlock(disk) || OLD_FIRST_INODE_BLOCK);
  const root = inodes.subarray(ROOT_INODE * INODE_BYTES, (ROOT_INODE + 1) * INODE_BYTES);
  if (root.length < INODE_BYTES || root.readUInt16LE(0) !== TYPE_DIRECTORY) return null;

  const addresses = words(root.subarray(12));
  const indirect = words(block(addresses[DIRECT_BLOCKS] ?? 0));
  const blocks = [...addresses.slice(0, DIRECT_BLOCKS), ...indirect].map(block);
  const entries = Buffer.concat(blocks).subarray(0, root.readUInt32LE(8));
  const names: string[] = [];
  for (let at = 0; at + ENTRY_BYTES <= entries.length; at += ENTRY_BYTES) {
    if (entries.readUInt16LE(at) === 0) continue;
    names.push(entries.toString('latin1', at + 2, at + ENTRY_BYTES).replace(/\0.*/s, ''));
  }
  return names;
}

function firstInodeBlock(disk: Buffer): number {
  return disk.readUInt32LE(BLOCK_BYTES + 20);
}

function words(bytes: Buffer): number[] {
  return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32LE(4 * index));
}
