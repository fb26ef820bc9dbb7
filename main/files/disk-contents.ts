import { ENTRY_SIZE, FILE_TYPE, INODE_FIELD, ROOT_INODE } from './disk-format';
import { layoutOf, type DiskLayout } from './disk-layout';

/** Students give up an inode's last direct blocks for indirect ones, so we rely on only these. */
export const SURE_DIRECT_BLOCKS = 10;

const NOTHING = Buffer.alloc(0);

export interface DirectoryEntry {
  name: string;
  /** 0 in a free entry. */
  inode: number;
  /** Where it is in its directory. */
  offset: number;
  bytes: Buffer;
}

/** The parts of an untrusted disk, as views that can be written through. */
export class DiskContents {
  /** Null if the disk has no superblock or no root directory. */
  static of(disk: Buffer): DiskContents | null {
    const layout = layoutOf(disk);
    if (!layout || layout.blocks * layout.blockSize > disk.length) return null;
    const contents = new DiskContents(disk, layout);
    return contents.typeOf(ROOT_INODE) === FILE_TYPE.directory ? contents : null;
  }

  private constructor(
    private readonly disk: Buffer,
    readonly layout: DiskLayout,
  ) {}

  /** One bit for each block, lowest first, set if the block is in use. */
  get bitmap(): Buffer {
    return this.disk.subarray(this.layout.bitmapStart * this.layout.blockSize);
  }

  /** Empty for a block that is not on the disk. */
  block(number: number): Buffer {
    const { blockSize } = this.layout;
    return this.disk.subarray(number * blockSize, (number + 1) * blockSize);
  }

  /** An inode that is not on the disk reads as free. */
  inode(number: number): Buffer {
    const { inodeStart, blockSize, inodeSize } = this.layout;
    const start = inodeStart * blockSize + number * inodeSize;
    const inode = this.disk.subarray(start, start + inodeSize);
    return inode.length === inodeSize ? inode : Buffer.alloc(inodeSize);
  }

  typeOf(inode: number): number {
    return this.inode(inode).readUInt16LE(INODE_FIELD.type);
  }

  sizeOf(inode: number): number {
    return this.inode(inode).readUInt32LE(INODE_FIELD.size);
  }

  firstBlocksOf(inode: number): number[] {
    const count = Math.ceil(this.sizeOf(inode) / this.layout.blockSize);
    return Array.from({ length: Math.min(count, SURE_DIRECT_BLOCKS) }, (_, index) =>
      this.inode(inode).readUInt32LE(INODE_FIELD.blocks + 4 * index),
    );
  }

  /** Every entry that the root's blocks have room for. Those past its size are free. */
  rootEntries(): DirectoryEntry[] {
    const size = this.sizeOf(ROOT_INODE);
    return this.firstBlocksOf(ROOT_INODE).flatMap((number, index) => {
      const block = number === 0 ? NOTHING : this.block(number);
      return Array.from({ length: Math.floor(block.length / ENTRY_SIZE) }, (_, place) => {
        const bytes = block.subarray(place * ENTRY_SIZE, (place + 1) * ENTRY_SIZE);
        const offset = index * this.layout.blockSize + place * ENTRY_SIZE;
        const name = bytes.toString('latin1', 2).replace(/\0.*/s, '');
        return { name, inode: offset < size ? bytes.readUInt16LE(0) : 0, offset, bytes };
      });
    });
  }

  rootNames(): string[] {
    return this.rootEntries().flatMap(({ name, inode }) => (inode === 0 ? [] : [name]));
  }

  /** The first blocks of a file in the root. Empty if there is no such file. */
  startOf(name: string): Buffer {
    const entry = this.rootEntries().find((it) => it.name === name && it.inode !== 0);
    if (!entry) return NOTHING;
    return Buffer.concat(this.firstBlocksOf(entry.inode).map((number) => this.block(number)));
  }
}
