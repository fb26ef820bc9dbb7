import { InputError } from '../../core/input-error';
import type { SourceTree } from '../../core/report/code/compare';
import { MAX_SOURCE_BYTES, sourceText } from '../../core/report/code/source-files';

const MAX_ENTRIES = 10_000;
const MAX_DEPTH = 20;
const MAX_TOTAL_BYTES = 64 * 1024 * 1024;

/** Gathers one version of the code, from a folder or from git, within the same limits. */
export class SourceCollector {
  readonly files: SourceTree = new Map();
  /** Why a file that may be source was not read, by its path. */
  readonly skipped = new Map<string, string>();

  private entries = 0;
  private bytes = 0;

  /** `origin` names the folder or revision in messages. */
  constructor(private readonly origin: string) {}

  /** Called for every file and folder, so that a home folder chosen by mistake is refused soon. */
  visit(path: string): void {
    if (++this.entries > MAX_ENTRIES) this.refuse(`more than ${MAX_ENTRIES} files`);
    if (path.split('/').length > MAX_DEPTH) this.refuse(`folders more than ${MAX_DEPTH} deep`);
  }

  /** Of a file that is over `MAX_SOURCE_BYTES`, one byte more than that is enough. */
  add(path: string, bytes: Uint8Array): void {
    this.bytes += bytes.length;
    if (this.bytes > MAX_TOTAL_BYTES) this.refuse(`more than ${MAX_TOTAL_BYTES >> 20} MB of files`);
    const text = sourceText(bytes);
    if (text === null) return;
    if (bytes.length > MAX_SOURCE_BYTES) this.skip(path, `it is over ${MAX_SOURCE_BYTES >> 20} MB`);
    else this.files.set(path.normalize(), text);
  }

  skip(path: string, reason: string): void {
    this.skipped.set(path.normalize(), reason);
  }

  private refuse(what: string): never {
    throw new InputError(`${this.origin} has ${what}. Choose the folder that holds just your xv6.`);
  }
}
