const HEADER_BYTES = 8;
const SECTION = { custom: 0, exports: 7 };
const FUNCTION_NAMES = 1;
const FUNCTION_EXPORT = 0;

interface Section {
  id: number;
  start: number;
  content: Buffer;
  end: number;
}

/** A WebAssembly file that also exports, as `exportName`, the function whose name so ends. */
export function withExport(file: Buffer, nameEnd: string, exportName: string): Buffer {
  const sections = sectionsOf(file, HEADER_BYTES);
  const exports = sections.find(({ id }) => id === SECTION.exports);
  const index = functionNamed(sections, nameEnd);
  if (!exports || index === null) throw new Error(`The emulator has no function ${nameEnd}.`);
  const reader = new Reader(exports.content);
  const content = Buffer.concat([
    encode(reader.number() + 1),
    exports.content.subarray(reader.at),
    encode(exportName.length),
    Buffer.from(exportName),
    encode(FUNCTION_EXPORT),
    encode(index),
  ]);
  const [before, after] = [file.subarray(0, exports.start + 1), file.subarray(exports.end)];
  return Buffer.concat([before, encode(content.length), content, after]);
}

function functionNamed(sections: Section[], nameEnd: string): number | null {
  for (const { id, content } of sections) {
    const title = new Reader(content);
    if (id !== SECTION.custom || title.bytes().toString() !== 'name') continue;
    const names = sectionsOf(content, title.at).find((it) => it.id === FUNCTION_NAMES)?.content;
    const found = names?.indexOf(nameEnd) ?? -1;
    if (!names || found < 0) return null;
    const reader = new Reader(names);
    for (let left = reader.number(); left > 0; left--) {
      const index = reader.number();
      const length = reader.number();
      reader.at += length;
      if (reader.at === found + nameEnd.length) return index;
    }
  }
  return null;
}

function sectionsOf(bytes: Buffer, from: number): Section[] {
  const sections: Section[] = [];
  const reader = new Reader(bytes, from);
  while (reader.at < bytes.length) {
    const start = reader.at;
    sections.push({ start, id: reader.number(), content: reader.bytes(), end: reader.at });
  }
  return sections;
}

/** Numbers are in LEB128: seven bits to a byte, the lowest first. */
function encode(value: number): Buffer {
  const bytes = [];
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  return Buffer.from([...bytes, value]);
}

class Reader {
  constructor(
    private readonly source: Buffer,
    public at = 0,
  ) {}

  number(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.source[this.at++] ?? 0;
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }

  /** As many as the number before them says. */
  bytes(): Buffer {
    const length = this.number();
    this.at += length;
    return this.source.subarray(this.at - length, this.at);
  }
}
