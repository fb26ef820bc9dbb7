import * as z from 'zod';
import { DEFAULT_SETTINGS, THEMES, type Settings } from '../../core/settings';
import { readStored, updateStored, type StoredFormat } from './stored';

export const settingsSchema = z.object({ theme: z.enum(THEMES), presentation: z.boolean() });

const FORMAT: StoredFormat<Settings> = {
  version: 1,
  kind: 'a settings file',
  loss: 'settings are not saved',
  schema: settingsSchema,
  empty: DEFAULT_SETTINGS,
};

export function readSettings(path: string): { settings: Settings; problem: string | null } {
  const { content, problem } = readStored(path, FORMAT);
  return { settings: content, problem };
}

export async function writeSettings(path: string, settings: Settings): Promise<void> {
  updateStored(path, FORMAT, settings);
}
