import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

/** The user's folder for what can be fetched again. Checkouts and installs all share it. */
export function cacheHome(): string {
  const { MLFQ_LAB_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (MLFQ_LAB_CACHE) return resolve(MLFQ_LAB_CACHE);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'mlfq-lab');
  if (process.platform === 'win32') {
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'mlfq-lab', 'Cache');
  }
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'mlfq-lab');
}

/**
 * Makes `folder` appear whole or not at all. `prepare` works in a scratch folder and returns the
 * part of it to keep. When several processes race, the first rename wins and the rest use its copy.
 * `marker` is a file inside that every whole copy has.
 */
export async function installAtomically(
  folder: string,
  marker: string,
  prepare: (scratch: string) => Promise<string>,
): Promise<void> {
  const isWhole = (copy: string): boolean => existsSync(join(copy, marker));
  await mkdir(dirname(folder), { recursive: true });
  const scratch = await mkdtemp(`${folder}.partial-`);
  try {
    // A cache cleaner or a virus scanner may have taken files and left the folder.
    if (existsSync(folder) && !isWhole(folder)) {
      await rename(folder, join(scratch, 'damaged')).catch(() => undefined);
    }
    const prepared = await prepare(scratch);
    if (!isWhole(prepared)) throw new Error(`what arrived has no ${marker}`);
    await rename(prepared, folder).catch((error: unknown) => {
      if (!isWhole(folder)) throw error;
    });
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
