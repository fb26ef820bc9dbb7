import { closeSync, futimesSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { count } from '../../core/text/plural';
import { errorCode, fileError } from '../files/file-error';
import type { Allowance } from './allowance';
import { isClutter, partsOf, shownName } from './entry-name';

export interface Entry {
  name: string;
  /** `other` is a device, a pipe, or a form of entry that we do not read. */
  type: 'file' | 'folder' | 'link' | 'other';
  size: number;
  modified: Date | undefined;
}

/** Takes the bytes of one entry. It must be closed, also after an error. */
export interface Output {
  write(bytes: Uint8Array): void;
  close(): void;
}

const MAX_SENTENCES = 20;
const MAX_NAMESAKES = 100;
/** A large .git should not use up a submission's entries, but reading its list is not free. */
export const COST_OF_CLUTTER = 1 / 16;

/**
 * The only writer of an archive's entries. It makes plain files and folders, and enters only folders
 * that it made itself, so nothing that is already in `root` can lead it elsewhere.
 */
export class Destination {
  /** Where each name of the archive went. */
  private readonly folders = new Map<string, string>();
  private readonly files = new Map<string, string>();
  private readonly sentences: string[] = [];
  private unlisted = 0;

  constructor(
    readonly archive: string,
    private readonly root: string,
    readonly allowance: Allowance,
  ) {
    this.writing(() => mkdirSync(root, { recursive: true }));
  }

  get skipped(): string[] {
    const more = `The same goes for ${count(this.unlisted, 'more entry', 'more entries')}.`;
    return this.unlisted > 0 ? [...this.sentences, more] : this.sentences;
  }

  /** Null if the entry's bytes are not wanted. */
  open({ name, type, size, modified }: Entry): Output | null {
    const isPassedOver = isClutter(name);
    this.spend(0, isPassedOver ? COST_OF_CLUTTER : 1);
    if (isPassedOver) return null;
    const parts = partsOf(name);
    if ('refusal' in parts) return this.skip(name, `was left out: ${parts.refusal}`);
    if (type === 'link') return this.skip(name, 'was left out: links are not followed');
    if (type === 'other') return this.skip(name, 'was left out: it is no plain file');
    if (type === 'file' && parts.length === 0) return this.skip('An entry', 'has no name');
    return this.writing(() => {
      if (type === 'folder') return (this.folderAt(parts), null);
      this.spend(size, 0);
      const file = this.create(parts);
      return file === null ? null : this.output(file, modified);
    });
  }

  spend(bytes: number, entries: number): void {
    this.allowance.spend(this.archive, bytes, entries);
  }

  private output(file: number, modified: Date | undefined): Output {
    return {
      write: (bytes) => this.writing(() => writeFileSync(file, bytes)),
      close: () => {
        try {
          if (modified) futimesSync(file, modified, modified);
        } catch {
          // A date that the file system cannot hold is no reason to refuse the file.
        }
        closeSync(file);
      },
    };
  }

  private create(parts: string[]): number | null {
    const name = parts.join('/');
    const earlier = this.files.get(name);
    if (earlier !== undefined) {
      this.skip(name, 'is in the archive more than once, and only the last was kept');
      return openSync(earlier, 'w');
    }
    let file: number | null = null;
    const path = this.claim(parts, (free) => (file = openSync(free, 'wx')));
    if (path !== null) this.files.set(name, path);
    return file;
  }

  private folderAt(parts: string[], isImplied = false): string | null {
    if (parts.length === 0) return this.root;
    const known = this.folders.get(parts.join('/'));
    if (known !== undefined) return known;
    if (isImplied) this.spend(0, 1);
    const path = this.claim(parts, (free) => mkdirSync(free));
    if (path !== null) this.folders.set(parts.join('/'), path);
    return path;
  }

  /** Two names may be one to the file system, as README and readme are on Windows. Both are kept. */
  private claim(parts: string[], make: (path: string) => unknown): string | null {
    const folder = this.folderAt(parts.slice(0, -1), true);
    if (folder === null) return null;
    const { name, ext, base } = parse(parts.at(-1) ?? '');
    for (let number = 1; number <= MAX_NAMESAKES; number++) {
      const last = number === 1 ? base : `${name} (${number})${ext}`;
      try {
        make(join(folder, last));
      } catch (error) {
        if (errorCode(error) === 'EEXIST') continue;
        throw error;
      }
      if (number > 1) this.skip(parts.join('/'), `became ${last}, because its name was taken`);
      return join(folder, last);
    }
    return this.skip(parts.join('/'), 'was left out: its name was taken');
  }

  private skip(name: string, what: string): null {
    if (this.sentences.length < MAX_SENTENCES) this.sentences.push(`${shownName(name)} ${what}.`);
    else this.unlisted++;
    return null;
  }

  private writing<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw fileError('write', `what is in ${this.archive}`, error);
    }
  }
}
