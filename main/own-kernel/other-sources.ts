import { join } from 'node:path';
import { unlessMalformed } from '../../core/debug-info/byte-reader';
import { readEntries } from '../../core/debug-info/dwarf-entries';
import { definitionsIn, type Definitions } from '../../core/debug-info/dwarf-functions';
import { contradicts } from '../../core/debug-info/source-match';
import { InputError } from '../../core/input-error';
import { readBounded } from '../files/read';
import { readKernelFile } from './kernel-file';
import { stateOf, statOf, type BuildFiles } from './locate';

const MAX_SOURCE_BYTES = 2 ** 20;
const MAX_FILES = 200;
export const LEAVES_FOLDER = /^$|^\/|[\\:\0]|(^|\/)\.\.(\/|$)/;

/**
 * Finds the sources that a kernel file was not made from, whatever their dates. Asking again reads
 * only the files that have changed.
 */
export class OtherSources {
  private kernelState: string | null = null;
  private compiled: Definitions = new Map();
  private readonly judged = new Map<string, { state: string; isOther: boolean }>();

  /** `known` saves reading the kernel a second time. */
  constructor(
    private readonly files: BuildFiles,
    private readonly known?: Definitions,
  ) {}

  names(): string[] {
    const state = stateOf([this.files.kernel]);
    if (state !== this.kernelState) {
      this.kernelState = state;
      this.compiled = this.known ?? unlessUnreadable(() => this.readDefinitions()) ?? new Map();
      this.judged.clear();
    }
    return [...this.compiled.keys()]
      .slice(0, MAX_FILES)
      .filter((name) => !LEAVES_FOLDER.test(name) && this.isOther(name))
      .sort();
  }

  private readDefinitions(): Definitions | null {
    const { elf } = readKernelFile(this.files.kernel);
    return unlessMalformed(() => definitionsIn(elf, readEntries(elf)));
  }

  private isOther(name: string): boolean {
    const path = join(this.files.folder, name);
    const stats = statOf(path);
    if (!stats?.isFile()) return false;
    const state = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const earlier = this.judged.get(name);
    if (earlier?.state === state) return earlier.isOther;
    const bytes = unlessUnreadable(() => readBounded(path, MAX_SOURCE_BYTES, 'a source file'));
    const isOther = !!bytes && contradicts(bytes.toString('latin1'), this.compiled.get(name) ?? []);
    this.judged.set(name, { state, isOther });
    return isOther;
  }
}

export function unlessUnreadable<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
