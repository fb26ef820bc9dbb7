import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { staleFiles, updateFiles } from './built-files';

it('finds missing, changed and left-over files, and puts them right', () => {
  const folder = mkdtempSync(path.join(tmpdir(), 'mlfq-lab-built-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = new Map(['kernel', 'faults/one'].map((name) => [name, Buffer.from(name)]));
  expect(updateFiles(folder, files)).toEqual(['kernel', 'faults/one']);
  expect(staleFiles(folder, files)).toEqual([]);

  writeFileSync(path.join(folder, 'kernel'), 'edited');
  writeFileSync(path.join(folder, 'faults', 'old'), '');
  expect(updateFiles(folder, files)).toEqual(['kernel', 'faults/old']);
  expect(staleFiles(folder, files)).toEqual([]);
});
