const COPY = 0x80;
const DEFAULT_COPY_SIZE = 0x10000;

/** Thrown for an object that would take more memory than a source file can need. */
export class TooLarge extends Error {}

/** Rebuilds an object from its base and a delta, as gitformat-pack(5) defines it. */
export function applyDelta(base: Buffer, delta: Buffer, maxBytes: number): Buffer {
  let at = 0;
  const next = (): number => delta.readUInt8(at++);
  const varint = (): number => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = next();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  };
  /** A little-endian number of which only the bytes flagged in `present` are stored. */
  const sparse = (present: number): number => {
    let value = 0;
    for (let byte = 0; byte < 4; byte++) if (present & (1 << byte)) value += next() * 256 ** byte;
    return value;
  };

  if (varint() !== base.length) throw new Error('a delta does not fit its base');
  const size = varint();
  if (!(size <= maxBytes)) throw new TooLarge();
  const result = Buffer.alloc(size);
  let written = 0;
  while (at < delta.length) {
    const command = next();
    if (command & COPY) {
      const from = sparse(command & 0x0f);
      const length = sparse((command >> 4) & 0x07) || DEFAULT_COPY_SIZE;
      written += base.copy(result, written, from, from + length);
    } else {
      written += delta.copy(result, written, at, (at += command));
    }
  }
  if (written !== size) throw new Error('a delta is cut off');
  return result;
}
