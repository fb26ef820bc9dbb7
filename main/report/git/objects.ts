import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { errorCode } from '../../files/file-error';
import { readBounded } from '../../files/read';
import { applyDelta, TooLarge } from './delta';
import { Pack, type GitObject } from './pack';

const MAX_OBJECT_BYTES = 16 * 1024 * 1024;
/** All that one store may unpack, which bounds its time and memory. */
const MAX_UNPACKED_BYTES = 512 * 1024 * 1024;
/** Git makes chains of 50 unless it is told otherwise. */
const MAX_DELTA_DEPTH = 1000;

/** Reads the objects of a repository, loose or packed, and checks each against its id. */
export class ObjectStore {
  private readonly packs: Pack[];
  private unpacked = 0;

  constructor(private readonly folder: string) {
    this.packs = namesIn(join(folder, 'pack'))
      .filter((name) => /^[^.].*\.idx$/.test(name))
      .map((name) => new Pack(join(folder, 'pack', name)));
  }

  /** `prefix` is at least two lower-case hex digits. */
  idsStartingWith(prefix: string): string[] {
    const head = prefix.slice(0, 2);
    const loose = namesIn(join(this.folder, head)).map((rest) => head + rest);
    const packed = this.packs.flatMap((pack) => pack.find(prefix).map(({ id }) => id));
    return [...new Set([...loose, ...packed])].filter((id) => isId(id) && id.startsWith(prefix));
  }

  read(id: string): GitObject {
    const object = this.unpack(id, 0);
    const hash = createHash('sha1').update(`${object.type} ${object.data.length}\0`);
    if (hash.update(object.data).digest('hex') !== id) throw new Error(`object ${id} is damaged`);
    return object;
  }

  private unpack(id: string, depth: number): GitObject {
    if (!isId(id)) throw new Error('an object id is damaged');
    for (const pack of this.packs) {
      const [found] = pack.find(id);
      if (found) return this.unpackAt(pack, found.offset, depth);
    }
    const path = join(this.folder, id.slice(0, 2), id.slice(2));
    if (!existsSync(path))
      throw new Error(`object ${id} is missing, as it can be in a partial or shared clone`);
    const whole = this.spend(inflateLoose(path));
    const type = whole.toString('latin1', 0, whole.indexOf(' '));
    return { type, data: whole.subarray(whole.indexOf(0) + 1) };
  }

  private unpackAt(pack: Pack, offset: number, depth: number): GitObject {
    if (depth > MAX_DELTA_DEPTH) throw new Error('a chain of deltas is too long');
    const entry = pack.entry(offset, MAX_OBJECT_BYTES);
    if ('type' in entry) return { type: entry.type, data: this.spend(entry.data) };
    const { base, delta } = entry;
    this.spend(delta);
    const { type, data } =
      typeof base === 'string'
        ? this.unpack(base, depth + 1)
        : this.unpackAt(pack, base, depth + 1);
    return { type, data: this.spend(applyDelta(data, delta, MAX_OBJECT_BYTES)) };
  }

  private spend(data: Buffer): Buffer {
    this.unpacked += data.length;
    if (this.unpacked > MAX_UNPACKED_BYTES) throw new Error('it unpacks to more than 512 MB');
    return data;
  }
}

export function isId(text: string): boolean {
  return /^[0-9a-f]{40}$/.test(text);
}

function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder) : [];
}

function inflateLoose(path: string): Buffer {
  try {
    const packed = readBounded(path, 2 * MAX_OBJECT_BYTES, 'a git object');
    return inflateSync(packed, { maxOutputLength: MAX_OBJECT_BYTES });
  } catch (error) {
    throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? new TooLarge() : error;
  }
}
