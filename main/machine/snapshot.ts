/** Puts something back as it was. It may be called any number of times. */
export type Rewind = () => void;

const PAGE_BYTES = 4096;
const WORD_BYTES = 4;
/** Memory that was never touched, and xv6's free pages, hold one of these after their first word. */
const BLANK_PAGES = [0, 1].map((fill) => Buffer.alloc(PAGE_BYTES, fill));
const [, FREE_PAGE] = BLANK_PAGES;
const FREE_WORD = 0x01010101;

/** Of a blank page only the first word is kept, so a machine at rest costs a few megabytes. */
export function snapshotMemory(memory: () => ArrayBuffer): Rewind {
  const then = Buffer.from(memory());
  const isBlank = (bytes: Buffer, at: number, blank: Buffer): boolean =>
    blank.compare(bytes, at + WORD_BYTES, at + PAGE_BYTES, WORD_BYTES) === 0;
  const pages = Array.from({ length: then.length / PAGE_BYTES }, (_, page) => {
    const at = page * PAGE_BYTES;
    const blank = BLANK_PAGES[then[at + WORD_BYTES] ?? 0];
    const bytes =
      blank && isBlank(then, at, blank) ? blank : Buffer.from(then.subarray(at, at + PAGE_BYTES));
    return { at, bytes, first: then.readInt32LE(at) };
  });
  return () => {
    const now = Buffer.from(memory());
    const words = new Int32Array(now.buffer);
    // Reading all free memory is slow. What xv6 puts in a page changes one of its ends, and the
    // rest of a free page is junk in any case.
    const isStillFree = (at: number): boolean =>
      words[at / WORD_BYTES + 1] === FREE_WORD &&
      words[(at + PAGE_BYTES) / WORD_BYTES - 1] === FREE_WORD;
    // Writing to a page that has not changed would make the host allocate it.
    for (const { at, bytes, first } of pages) {
      const isSame = bytes === FREE_PAGE ? isStillFree(at) : isBlank(now, at, bytes);
      if (isSame && words[at / WORD_BYTES] === first) continue;
      now.set(bytes, at);
      now.writeInt32LE(first, at);
    }
  };
}

/**
 * The fields of these objects, and of all that they reach and `owns` accepts. State that lives in a
 * closure is out of its reach.
 */
export function snapshotObjects(roots: object[], owns: (value: object) => boolean): Rewind {
  const rewinds: Rewind[] = [];
  const found = new Set(roots);
  const reach = (value: unknown): void => {
    if (typeof value === 'object' && value !== null && owns(value)) found.add(value);
  };
  for (const object of found) {
    if (ArrayBuffer.isView(object)) {
      const bytes = new Uint8Array(object.buffer, object.byteOffset, object.byteLength);
      const copy = bytes.slice();
      rewinds.push(() => bytes.set(copy));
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
