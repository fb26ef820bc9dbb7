import { existsSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { InputError, messageOf } from '../../../core/input-error';
import { readBounded } from '../../files/read';
import { realFolder } from '../folder-sources';
import { isId, ObjectStore } from './objects';

const MAX_TEXT_BYTES = 16 * 1024 * 1024;
const MAX_INDIRECTIONS = 8;
/** The order in which git itself tries a short name. */
const REF_FOLDERS = ['', 'refs/', 'refs/tags/', 'refs/heads/', 'refs/remotes/'];

/**
 * A git repository, read as plain data. The `git` program is never started: it may not be
 * installed, and a repository's configuration can make it run commands. Nor can isomorphic-git do
 * this: it unpacks an object whole before it tells its size, so a repository of under 1 MB can
 * take gigabytes of memory.
 */
export class Repository {
  readonly objects: ObjectStore;
  /** The folders that lead from the top of the working tree to the one that was asked for. */
  readonly subfolder: string[];

  private readonly own: string;
  /** Differs from `own` in a linked working tree. */
  private readonly shared: string;

  constructor(readonly folder: string) {
    const real = realFolder(folder);
    const top = findTop(real);
    if (!top) {
      throw new InputError(`${folder} is not in a git repository. Compare with a second folder.`);
    }
    this.subfolder = relative(top, real).split(sep).filter(Boolean);
    const dotGit = join(top, '.git');
    const pointer = readText(dotGit)?.replace(/^gitdir: /, '');
    this.own = pointer ? resolve(top, pointer) : dotGit;
    this.shared = resolve(this.own, readText(join(this.own, 'commondir')) ?? '');
    const config = readText(join(this.shared, 'config')) ?? '';
    const unsupported = /^\s*(?:objectformat|refstorage)\s*=\s*(sha256|reftable)/im.exec(config);
    if (unsupported) throw new Error(`it uses ${unsupported[1]}, which this app does not read`);
    this.objects = new ObjectStore(join(this.shared, 'objects'));
  }

  /** The id that a branch, a tag, `HEAD` or a remote's name stands for. */
  findRef(name: string): string | null {
    const candidates = [...REF_FOLDERS.map((folder) => folder + name), `refs/remotes/${name}/HEAD`];
    for (const candidate of candidates) {
      const id = this.readRef(candidate, 0);
      if (id) return id;
    }
    return null;
  }

  /** Whether this is a commit whose parents a shallow clone left out. */
  isShallow(id: string): boolean {
    return readText(join(this.shared, 'shallow'))?.includes(id) ?? false;
  }

  private readRef(name: string, depth: number): string | null {
    const staysInside = /^([A-Z_]*HEAD|refs\/[^\0\\:]+)$/.test(name) && !name.includes('..');
    if (!staysInside || depth > MAX_INDIRECTIONS) return null;
    const text = readText(join(name.startsWith('refs/') ? this.shared : this.own, name));
    if (text?.startsWith('ref: ')) return this.readRef(text.slice('ref: '.length), depth + 1);
    const packed = (readText(join(this.shared, 'packed-refs')) ?? '').split(/\r?\n/);
    const id = (text ?? packed.find((line) => line.slice(41) === name))?.slice(0, 40);
    return id && isId(id) ? id : null;
  }
}

/** Runs `work` on the repository around `folder`, and turns any fault in it into a sentence. */
export function withRepository<T>(folder: string, work: (repository: Repository) => T): T {
  try {
    return work(new Repository(folder));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof RangeError ? 'a file in it is damaged' : messageOf(error);
    throw new InputError(
      `Cannot read the git repository of ${folder}: ${cause || 'an object is too large'}. ` +
        'Compare with a second folder.',
    );
  }
}

function findTop(folder: string): string | null {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? null : findTop(dirname(folder));
}

function readText(path: string): string | null {
  if (!existsSync(path) || !statSync(path).isFile()) return null;
  return readBounded(path, MAX_TEXT_BYTES, 'a git file').toString().trim();
}
