import { DiskContents, SURE_DIRECT_BLOCKS, type DirectoryEntry } from './disk-contents';
import { ENTRY_SIZE, FILE_TYPE, INODE_FIELD, ROOT_INODE, directoryEntry } from './disk-format';

/** A directory entry has 16 bits for its inode. */
const MAX_INODES = 2 ** 16;
/** The folder's and the program's, and one that `init` takes for the console. */
const INODES_NEEDED = 3;
/** The folder's and the console's. */
const ENTRIES_NEEDED = 2;
const NEVER_REMOVED = ['init', 'sh', 'spin'];

/**
 * A copy of an xv6 disk that has `folder/name`. On a full disk the largest files make way. Null if
 * even that leaves no room, or if the disk is not laid out as we know it.
 */
export function withProgram(
  disk: Buffer,
  folder: string,
  name: string,
  program: Uint8Array,
): Buffer | null {
  const copy = Buffer.from(disk);
  const contents = DiskContents.of(copy);
  if (!contents || !isUnderstood(contents)) return null;
  const programBlocks = Math.ceil(program.length / contents.layout.blockSize);
  if (programBlocks > SURE_DIRECT_BLOCKS) return null;

  const editor = new DiskEditor(contents);
  editor.replayLog();
  if (!editor.makeRoom(programBlocks + 1)) return null;
  editor.addFolder(folder, name, program);
  return copy;
}

/** A kernel that moved the fields of an inode or an entry would fail one of these. */
function isUnderstood(contents: DiskContents): boolean {
  const { inodeStart, inodes, inodeSize, bitmapStart, dataStart, blocks, blockSize } =
    contents.layout;
  const [self, parent] = contents.rootEntries();
  return (
    self?.name === '.' &&
    parent?.name === '..' &&
    parent.inode === ROOT_INODE &&
    inodeStart + (inodes * inodeSize) / blockSize <= bitmapStart &&
    bitmapStart + blocks / 8 / blockSize <= dataStart
  );
}

class DiskEditor {
  constructor(private readonly disk: DiskContents) {}

  /** If QEMU was closed in mid-write, the kernel would replay the log over our changes. */
  replayLog(): void {
    const { logStart, logBlocks } = this.disk.layout;
    const header = this.disk.block(logStart);
    const count = header.length < 4 ? 0 : header.readUInt32LE(0);
    if (count === 0 || count >= Math.min(logBlocks, Math.floor(header.length / 4))) return;
    for (let index = 1; index <= count; index++) {
      this.disk.block(logStart + index).copy(this.disk.block(header.readUInt32LE(4 * index)));
    }
    header.writeUInt32LE(0);
  }

  makeRoom(blocks: number): boolean {
    const { disk } = this;
    const largestLast = disk
      .rootEntries()
      .filter(({ name, inode }) => !NEVER_REMOVED.includes(name) && this.isLoneFile(inode))
      .sort((left, right) => disk.sizeOf(left.inode) - disk.sizeOf(right.inode));
    while (
      this.freeBlocks(blocks).length < blocks ||
      this.freeInodes().length < INODES_NEEDED ||
      this.freeEntries().length < ENTRIES_NEEDED
    ) {
      const largest = largestLast.pop();
      if (!largest) return false;
      this.remove(largest);
    }
    return true;
  }

  addFolder(folder: string, name: string, program: Uint8Array): void {
    const [folderInode = 0, fileInode = 0] = this.freeInodes();
    const entries = [
      directoryEntry('.', folderInode),
      directoryEntry('..', ROOT_INODE),
      directoryEntry(name, fileInode),
    ];
    this.writeInode(folderInode, FILE_TYPE.directory, Buffer.concat(entries));
    this.writeInode(fileInode, FILE_TYPE.file, program);
    this.linkInRoot(folder, folderInode);
  }

  private linkInRoot(name: string, inode: number): void {
    // Something of the same name would hide ours, so ours takes its entry.
    const namesake = this.disk.rootEntries().find((it) => it.name === name && it.inode !== 0);
    const entry = namesake ?? this.freeEntries()[0];
    if (!entry) return;
    entry.bytes.set(directoryEntry(name, inode));
    const root = this.disk.inode(ROOT_INODE);
    const size = Math.max(this.disk.sizeOf(ROOT_INODE), entry.offset + ENTRY_SIZE);
    root.writeUInt32LE(size, INODE_FIELD.size);
    root.writeUInt16LE((root.readUInt16LE(INODE_FIELD.links) + 1) & 0xffff, INODE_FIELD.links);
  }

  private writeInode(number: number, type: number, data: Uint8Array): void {
    const { blockSize } = this.disk.layout;
    const inode = this.disk.inode(number).fill(0);
    inode.writeUInt16LE(type, INODE_FIELD.type);
    inode.writeUInt16LE(1, INODE_FIELD.links);
    inode.writeUInt32LE(data.length, INODE_FIELD.size);
    for (const [index, block] of this.freeBlocks(Math.ceil(data.length / blockSize)).entries()) {
      this.mark(block, true);
      const piece = data.subarray(index * blockSize, (index + 1) * blockSize);
      this.disk.block(block).fill(0).set(piece);
      inode.writeUInt32LE(block, INODE_FIELD.blocks + 4 * index);
    }
  }

  /** Its later blocks stay marked: only the kernel knows how to find them, and none is missed. */
  private remove({ inode, bytes }: DirectoryEntry): void {
    for (const block of this.disk.firstBlocksOf(inode)) this.mark(block, false);
    this.disk.inode(inode).fill(0);
    bytes.fill(0);
  }

  private isLoneFile(inode: number): boolean {
    const links = this.disk.inode(inode).readUInt16LE(INODE_FIELD.links);
    return this.disk.typeOf(inode) === FILE_TYPE.file && links === 1;
  }

  private freeEntries(): DirectoryEntry[] {
    return this.disk.rootEntries().filter(({ inode }) => inode === 0);
  }

  private freeInodes(): number[] {
    const end = Math.min(this.disk.layout.inodes, MAX_INODES);
    const isFree = (inode: number): boolean => this.disk.typeOf(inode) === FILE_TYPE.free;
    return firstFew(INODES_NEEDED, ROOT_INODE, end, isFree);
  }

  private freeBlocks(wanted: number): number[] {
    const { dataStart, dataBlocks } = this.disk.layout;
    const { bitmap } = this.disk;
    const isFree = (block: number): boolean => !((bitmap[block >> 3] ?? 0) & (1 << (block & 7)));
    return firstFew(wanted, dataStart, dataStart + dataBlocks, isFree);
  }

  private mark(block: number, used: boolean): void {
    const { bitmap, layout } = this.disk;
    if (block < layout.dataStart || block >= layout.blocks) return;
    const [byte, bit] = [bitmap[block >> 3] ?? 0, 1 << (block & 7)];
    bitmap[block >> 3] = used ? byte | bit : byte & ~bit;
  }
}

function firstFew(
  wanted: number,
  start: number,
  end: number,
  fits: (number: number) => boolean,
): number[] {
  const found: number[] = [];
  for (let number = start; number < end && found.length < wanted; number++) {
    if (fits(number)) found.push(number);
  }
  return found;
}
