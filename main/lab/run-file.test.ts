import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { TEXTBOOK_POLICY } from '../../core/lab/presets';
import { Recording } from '../../core/run/recording';
import { formatSavedRun, MAX_SAVED_RUN_BYTES, type SavedRun } from '../../core/saved-run/saved-run';
import { packagePath } from '../paths';
import { runScript } from '../run/run-script';
import { readRunFile, writeRunFile } from './run-file';

const folder = mkdtempSync(join(tmpdir(), 'mlfq 実行 '));
const path = join(folder, 'my run.mlfqrun');
const fixture = packagePath('core', 'saved-run', 'fixtures', 'version-1.mlfqrun');
const save = (run: SavedRun) => writeRunFile(path, formatSavedRun(run));
afterAll(() => rmSync(folder, { recursive: true }));

it('opens a real run again, whole', async () => {
  const lines = ['spin 130000 &; interactive 3 &;', 'ls'];
  const recording = await runScript({ policy: TEXTBOOK_POLICY }, { lines });
  await save(recording);
  const { source, policy, events } = readRunFile(path);
  expect(new Recording(source, policy, events)).toEqual(recording);
});

it('opens a file that an editor saved as UTF-16 with CRLF', () => {
  const text = readFileSync(fixture, 'utf8').replaceAll('\n', '\r\n');
  writeFileSync(path, `\ufeff${text}`, 'utf16le');
  expect(readRunFile(path)).toEqual(readRunFile(fixture));
});

it('refuses a file over the limit', () => {
  writeFileSync(path, '');
  truncateSync(path, MAX_SAVED_RUN_BYTES + 1);
  expect(() => readRunFile(path)).toThrow(/too large: a saved run may be up to 64 MB/);
});

it('leaves the old file alone rather than write one that would not open', async () => {
  writeFileSync(path, 'old');
  const run = readRunFile(fixture);
  const text = 'x'.repeat(MAX_SAVED_RUN_BYTES);
  await expect(save({ ...run, events: [{ kind: 'console', at: 0, text }] })).rejects.toThrow(
    /too long to save/,
  );
  await expect(save({ ...run, events: run.events.toReversed() })).rejects.toThrow(/back in time/);
  expect(readFileSync(path, 'utf8')).toBe('old');
});
