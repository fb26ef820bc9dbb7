import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { parseSavedRun } from '../../core/saved-run/parse';
import {
  MAX_SAVED_RUN_BYTES,
  SAVED_RUN_EXTENSION,
  type SavedRun,
} from '../../core/saved-run/saved-run';
import { readBounded } from '../files/read';
import { writeAtomically } from '../files/write';
import { dataHome } from '../paths';

/** Long enough for an undo, and for a draft that was kept aside to be put back. */
const KEEP_UNUSED_MS = 30 * 24 * 60 * 60 * 1000;

/** The whole events of Part 3's runs. They lie beside the draft, which is written at every key. */
export class RunFolder {
  constructor(private readonly path = dataHome('report-runs')) {}

  read(id: string): SavedRun {
    const path = join(this.path, nameOf(id));
    return parseSavedRun(readBounded(path, MAX_SAVED_RUN_BYTES, 'a saved run').toString(), path);
  }

  /** `inUse` are the ids that the draft holds. Old files of any other are removed. */
  async write(id: string, text: string, inUse: string[]): Promise<void> {
    await writeAtomically(join(this.path, nameOf(id)), text);
    const kept = new Set(inUse.map(nameOf));
    for (const name of await readdir(this.path)) {
      if (kept.has(name) || !name.endsWith(nameOf(''))) continue;
      const path = join(this.path, name);
      // Another window may be tidying too.
      const changed = (await stat(path).catch(() => null))?.mtimeMs ?? Infinity;
      if (Date.now() - changed > KEEP_UNUSED_MS) await rm(path, { force: true });
    }
  }
}

function nameOf(id: string): string {
  return `${id}.${SAVED_RUN_EXTENSION}`;
}
