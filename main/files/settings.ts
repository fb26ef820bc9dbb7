import { existsSync } from 'node:fs';
import * as z from 'zod';
import { InputError, messageOf } from '../../core/input-error';
import { DEFAULT_SETTINGS, THEMES, type Settings } from '../../core/settings';
import { decodeText } from '../../core/text/decode';
import { readBounded } from './read';
import { writeAtomically } from './write';

const VERSION = 1;
const MAX_BYTES = 64 * 1024;

export const settingsSchema = z.object({ theme: z.enum(THEMES), presentation: z.boolean() });

/** A damaged or newer file gives the defaults and a `problem`. It is never written over. */
export function readSettings(path: string): { settings: Settings; problem: string | null } {
  if (!existsSync(path)) return { settings: DEFAULT_SETTINGS, problem: null };
  try {
    const stored = JSON.parse(decodeText(readBounded(path, MAX_BYTES, 'a settings file')));
    if (stored.version > VERSION) throw new InputError(`${path} is from a newer MLFQ Lab.`);
    return { settings: settingsSchema.parse(stored), problem: null };
  } catch (error) {
    const cause = error instanceof InputError ? messageOf(error) : `${path} is damaged.`;
    const problem = `${cause} It is left as it is, and settings are not saved until you remove it.`;
    return { settings: DEFAULT_SETTINGS, problem };
  }
}

export async function writeSettings(path: string, settings: Settings): Promise<void> {
  const { problem } = readSettings(path);
  if (problem) throw new InputError(problem);
  await writeAtomically(path, JSON.stringify({ version: VERSION, ...settings }, null, 2));
}
