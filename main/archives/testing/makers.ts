/** Writes archives byte by byte, since no proper tool makes the ones that must be refused. */
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { Header, type HeaderData } from 'tar';

export interface ZipItem {
  name: string | Buffer;
  data?: string | Buffer;
  /** Deflated bytes to store in place of `data`'s, with `size` and `crc` to claim for them. */
  packed?: Buffer;
  size?: number;
  crc?: number;
  method?: number;
  flags?: number;
  /** Of a Unix file, with its type. */
  mode?: number;
  /** Lists the first entry's bytes again, and stores none. */
  isAlias?: boolean;
}

/** 6 May 2024, 07:08:10, as a zip holds it: in local time. */
export const ZIP_DATE = new Date(2024, 4, 6, 7, 8, 10);
const [DOS_TIME, DOS_DATE] = [(7 << 11) | (8 << 5) | 5, (44 << 9) | (5 << 5) | 6];

function fields(sizes: string, ...values: number[]): Buffer {
  return Buffer.concat(
    values.map((value, index) => {
      const field = Buffer.alloc(Number(sizes[index]));
      field.writeUIntLE(value, 0, field.length);
      return field;
    }),
  );
}

export function zipOf(items: ZipItem[] | Record<string, string | Buffer>): Buffer {
  const list = Array.isArray(items)
    ? items
    : Object.entries(items).map(([name, data]): ZipItem => ({ name, data }));
  const [stored, listed]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const { data = '', method = 8, flags = 0, mode, isAlias, ...item } of list) {
    const [name, bytes] = [Buffer.from(item.name), Buffer.from(data)];
    const packed = item.packed ?? (method === 8 ? deflateRawSync(bytes) : bytes);
    const sizes = [item.crc ?? crc32(bytes), packed.length, item.size ?? bytes.length];
    const shared = fields(
      '2222244422',
      20,
      flags,
      method,
      DOS_TIME,
      DOS_DATE,
      ...sizes,
      name.length,
      0,
    );
    const place = fields('22244', 0, 0, 0, (mode ?? 0) * 2 ** 16, isAlias ? 0 : offset);
    listed.push(fields('42', 0x02014b50, mode ? 0x314 : 20), shared, place, name);
    if (isAlias) continue;
    stored.push(fields('4', 0x04034b50), shared, name, packed);
    offset += 30 + name.length + packed.length;
  }
  const directory = Buffer.concat(listed);
  const end = fields(
    '42222442',
    0x06054b50,
    0,
    0,
    list.length,
    list.length,
    directory.length,
    offset,
    0,
  );
  return Buffer.concat([...stored, directory, end]);
}

export function tarOf(items: (HeaderData & { data?: string | Buffer })[]): Buffer {
  const blocks = items.flatMap(({ data = '', ...item }) => {
    const [header, bytes] = [Buffer.alloc(512), Buffer.from(data)];
    new Header({ type: 'File', size: bytes.length, mtime: ZIP_DATE, ...item }).encode(header);
    return [header, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** Raw deflate of one character, so many megabytes long, made without ever holding them. */
export function bombOf(megabytes: number, character = ' '): Buffer {
  const one = deflateRawSync(Buffer.alloc(2 ** 20, character), {
    finishFlush: constants.Z_FULL_FLUSH,
  });
  return Buffer.concat([...Array<Buffer>(megabytes).fill(one), deflateRawSync('')]);
}
