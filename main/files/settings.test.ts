import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../core/settings';
import { readSettings, writeSettings } from './settings';

const folder = mkdtempSync(join(tmpdir(), 'settings-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('a version 1 file opens whole, and what is saved is read back', async () => {
  const stored = readSettings(join(__dirname, 'fixtures', 'settings-v1.json'));
  expect(stored).toEqual({ settings: { theme: 'dark', presentation: true }, problem: null });
  const path = join(folder, 'new', 'settings.json');
  await writeSettings(path, stored.settings);
  expect(readSettings(path)).toEqual(stored);
});

test.each([
  ['{ "version": 2, "theme": "sepia" }', /newer MLFQ Lab/],
  ['{ "version": 1, "the', /is damaged/],
])('%s is reported and never written over', async (text, cause) => {
  const path = join(folder, 'settings.json');
  writeFileSync(path, text);
  expect(readSettings(path).problem).toMatch(cause);
  await expect(writeSettings(path, DEFAULT_SETTINGS)).rejects.toThrow(cause);
  expect(readFileSync(path, 'utf8')).toBe(text);
});
