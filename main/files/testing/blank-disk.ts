import { directoryEntry } from '../disk-format';

const [BLOCKS, INODES, LOG_BLOCKS] = [100, 16, 4];

/** A disk with only a root, in shapes that our own disk writer does not make. */
export function blankDisk({ blockSize = 512, inodeSize = 64, old = false }) {
  const inodeStart = old ? 2 : 2 + LOG_BLOCKS;
  const bitmapStart = inodeStart + Math.floor((INODES * inodeSize) / blockSize) + 1;
  const dataStart = bitmapStart + 1;
  const superblock = old
    ? [BLOCKS, BLOCKS - dataStart - LOG_BLOCKS, INODES, LOG_BLOCKS]
    : [BLOCKS, BLOCKS - dataStart, INODES, LOG_BLOCKS, 2, inodeStart, bitmapStart];
  const disk = Buffer.alloc(BLOCKS * blockSize);
  const write = (offset: number, words: number[]) =>
    disk.set(new Uint8Array(Uint32Array.from(words).buffer), offset);
  write(blockSize, superblock);
  write(inodeStart * blockSize + inodeSize, [1, 1 << 16, blockSize, dataStart]);
  write(bitmapStart * blockSize, [2 ** (dataStart + 1) - 1]);
  disk.set([...directoryEntry('.', 1), ...directoryEntry('..', 1)], dataStart * blockSize);
  return { disk, inodeStart, bitmapStart, dataStart };
}
