/** Puts something back as it was. It may be called any number of times. */
export type Rewind = () => void;

/** Is shown each block of bytes that a snapshot holds, shared or not. It may throw to stop it. */
export type Tally = (block: ArrayBufferView) => void;

const PAGE_BYTES = 4096;
const WORD_BYTES = 4;
const PAGE_WORDS = PAGE_BYTES / WORD_BYTES;
const STRETCH_PAGES = 64;
const STRETCH_BYTES = STRETCH_PAGES * PAGE_BYTES;
const FREE_WORD = 0x01010101;
/** Memory that was never touched, and xv6's free pages, hold these after their first word. */
const UNTOUCHED_PAGE = Buffer.alloc(PAGE_BYTES, 0);
const FREE_PAGE = Buffer.alloc(PAGE_BYTES, 1);
const UNTOUCHED_BYTES = Buffer.alloc(STRETCH_BYTES, 0);

/** Pages in a row. Each is given apart from its first word, which is what links a free page. */
interface Stretch {
  pages: Buffer[];
  firstWords: Int32Array;
  isFree: boolean;
}

const UNTOUCHED: Stretch = {
  pages: Array<Buffer>(STRETCH_PAGES).fill(UNTOUCHED_PAGE),
  firstWords: new Int32Array(STRETCH_PAGES),
  isFree: false,
};
const FREE_PAGES = Array<Buffer>(STRETCH_PAGES).fill(FREE_PAGE);

const lastSnapshots = new WeakMap<object, Stretch[]>();

/**
 * `memory` is a whole number of pages, and may grow. Of a blank page only the first word is kept, so
 * a machine at rest costs a few megabytes, and what is as in `owner`'s last snapshot is shared.
 */
export function snapshotMemory(owner: object, memory: () => Uint8Array, tally?: Tally): Rewind {
  const then = new Pages(memory());
  const last = lastSnapshots.get(owner) ?? [];
  const stretches = Array.from({ length: then.stretches }, (_, index) => {
    const stretch = then.copy(index, last[index]);
    if (tally && stretch !== UNTOUCHED) {
      tally(stretch.firstWords);
      if (!stretch.isFree) stretch.pages.forEach((page) => tally(page));
    }
    return stretch;
  });
  lastSnapshots.set(owner, stretches);
  return () => {
    const now = new Pages(memory());
    stretches.forEach((stretch, index) => now.restore(index, stretch));
  };
}

class Pages {
  readonly stretches: number;
  private readonly bytes: Buffer;
  private readonly words: Int32Array;
  private readonly looksFree: boolean[];

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.bytes = Buffer.from(buffer, byteOffset, length);
    this.words = new Int32Array(buffer, byteOffset, length / WORD_BYTES);
    this.stretches = Math.ceil(length / STRETCH_BYTES);
    this.looksFree = Array.from({ length: this.stretches }, (_, it) => this.hasFreeEnds(it));
  }

  /** Gives `last` itself if nothing has changed. */
  copy(index: number, last: Stretch | undefined): Stretch {
    if (this.isUntouched(index)) return UNTOUCHED;
    const first = index * STRETCH_PAGES;
    const length = Math.min(STRETCH_PAGES, this.bytes.length / PAGE_BYTES - first);
    const isFree = this.isFree(index);
    const pages = isFree
      ? FREE_PAGES
      : Array.from({ length }, (_, at) => this.copyPage(first + at, last?.pages[at]));
    const firstWords = new Int32Array(length);
    let isSame = last?.pages.length === length;
    for (let at = 0; at < length; at++) {
      firstWords[at] = this.words[(first + at) * PAGE_WORDS] ?? 0;
      isSame &&= pages[at] === last?.pages[at] && firstWords[at] === last?.firstWords[at];
    }
    return last && isSame ? last : { pages, firstWords, isFree };
  }

  /** Writing to a page that has not changed would make the host allocate it. */
  restore(index: number, stretch: Stretch): void {
    if (stretch === UNTOUCHED && this.isUntouched(index)) return;
    const isStillFree = stretch.isFree && this.isFree(index);
    stretch.pages.forEach((bytes, at) => {
      const page = index * STRETCH_PAGES + at;
      if (!isStillFree && !this.holds(page, bytes)) this.bytes.set(bytes, page * PAGE_BYTES);
      const word = stretch.firstWords[at] ?? 0;
      if (this.words[page * PAGE_WORDS] !== word) this.words[page * PAGE_WORDS] = word;
    });
  }

  private copyPage(page: number, last: Buffer = UNTOUCHED_PAGE): Buffer {
    const known = [last, FREE_PAGE, UNTOUCHED_PAGE].find((it) => this.holds(page, it));
    return known ?? Buffer.from(this.bytes.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES));
  }

  /** Apart from its first word. */
  private holds(page: number, bytes: Buffer): boolean {
    const start = page * PAGE_BYTES;
    return bytes.compare(this.bytes, start + WORD_BYTES, start + PAGE_BYTES, WORD_BYTES) === 0;
  }

  private isUntouched(index: number): boolean {
    const [start, end] = [index * STRETCH_BYTES, (index + 1) * STRETCH_BYTES];
    if (end > this.bytes.length || this.looksFree[index]) return false;
    return UNTOUCHED_BYTES.compare(this.bytes, start, end) === 0;
  }

  /**
   * Reading all free memory is slow, so far from any page in use only each page's ends are: what
   * xv6 puts in a page changes one of them, and the rest of a free page is junk in any case.
   */
  private isFree(index: number): boolean {
    return [index - 1, index, index + 1].every((it) => this.looksFree[it]);
  }

  private hasFreeEnds(index: number): boolean {
    const { words } = this;
    const start = index * STRETCH_PAGES * PAGE_WORDS;
    for (let at = start; at < start + STRETCH_PAGES * PAGE_WORDS; at += PAGE_WORDS)
      if (words[at + 1] !== FREE_WORD || words[at + PAGE_WORDS - 1] !== FREE_WORD) return false;
    return true;
  }
}

function snapshotView(view: ArrayBufferView, tally?: Tally): Rewind {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const pagedLength = view.byteOffset % WORD_BYTES ? 0 : bytes.length - (bytes.length % PAGE_BYTES);
  const paged = bytes.subarray(0, pagedLength);
  const rewindPages = pagedLength > 0 ? snapshotMemory(view, () => paged, tally) : undefined;
  const rest = bytes.slice(pagedLength);
  tally?.(rest);
  return () => {
    rewindPages?.();
    bytes.set(rest, pagedLength);
  };
}

/**
 * The fields of these objects, and of all that they reach and `owns` accepts. State that lives in a
 * closure is out of its reach.
 */
export function snapshotObjects(
  roots: object[],
  owns: (value: object) => boolean,
  tally?: Tally,
): Rewind {
  const rewinds: Rewind[] = [];
  const found = new Set(roots);
  const reach = (value: unknown): void => {
    if (typeof value === 'object' && value !== null && owns(value)) found.add(value);
  };
  for (const object of found) {
    if (ArrayBuffer.isView(object)) {
      rewinds.push(snapshotView(object, tally));
    } else if (object instanceof Map || object instanceof Set) {
      const entries = [...object.entries()];
      for (const [, value] of entries) reach(value);
      rewinds.push(() => {
        object.clear();
        for (const [key, value] of entries)
          void (object instanceof Map ? object.set(key, value) : object.add(value));
      });
    } else {
      const fields = Array.isArray(object) ? { ...object, length: object.length } : { ...object };
      Object.values(fields).forEach(reach);
      rewinds.push(() => Object.assign(object, fields));
    }
  }
  return () => rewinds.forEach((rewind) => rewind());
}
