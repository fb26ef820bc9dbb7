import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EMPTY_WORKSPACE } from '../../core/workspace';
import { scratchFolder } from '../own-kernel/testing/runs';
import { readStored, updateStored } from './stored';
import { WORKSPACE_FORMAT } from './workspace';

const FIXTURE = join(__dirname, 'fixtures', 'workspace-v1.json');

test('a version 1 file opens whole, and a change leaves the rest of it alone', () => {
  const { version, ...stored } = JSON.parse(readFileSync(FIXTURE, 'utf8'));
  expect(version).toBe(1);
  const path = join(scratchFolder(), 'workspace.json');
  copyFileSync(FIXTURE, path);
  expect(readStored(path, WORKSPACE_FORMAT)).toEqual({ content: stored, problem: null });
  updateStored(path, WORKSPACE_FORMAT, { project: null });
  expect(readStored(path, WORKSPACE_FORMAT).content).toEqual({ ...stored, project: null });
});

test.each([
  ['{ "version": 2 }', /newer MLFQ Lab/],
  [readFileSync(FIXTURE, 'utf8').replace('30', '35'), /workspace.json is damaged/],
])('an unreadable file is reported and never written over', (text, cause) => {
  const path = join(scratchFolder(), 'workspace.json');
  writeFileSync(path, text);
  const read = readStored(path, WORKSPACE_FORMAT);
  expect(read).toEqual({ content: EMPTY_WORKSPACE, problem: expect.stringMatching(cause) });
  expect(() => updateStored(path, WORKSPACE_FORMAT, { project: null })).toThrow(cause);
  expect(readFileSync(path, 'utf8')).toBe(text);
});
