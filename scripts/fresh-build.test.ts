import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ensureBuilt } from './fresh-build.mjs';

let root, build;

function write(path, text = '') {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}

beforeEach(async () => {
  root = mkdtempSync(join(tmpdir(), 'сборка '));
  build = vi.fn(() => write('dist/cli.js'));
  write('core/deep/a.ts');
  await ensureBuilt(root, build);
  build.mockClear();
});
afterEach(() => rmSync(root, { recursive: true }));

test.each([
  ['nothing changed', 0, () => {}],
  ['only a test changed', 0, () => write('core/deep/a.test.ts')],
  ['a source changed', 1, () => write('core/deep/a.ts', 'changed')],
  ['a source was removed', 1, () => rmSync(join(root, 'core/deep/a.ts'))],
  ['the build was removed', 1, () => rmSync(join(root, 'dist'), { recursive: true })],
])('when %s, it builds %i times', async (_, builds, change) => {
  change();
  await ensureBuilt(root, build);
  await ensureBuilt(root, build);
  expect(build).toHaveBeenCalledTimes(builds);
});

test('a failed build is tried again', async () => {
  write('main/b.ts');
  build.mockImplementationOnce(() => JSON.parse('broken'));
  await expect(ensureBuilt(root, build)).rejects.toThrow();
  await ensureBuilt(root, build);
  expect(build).toHaveBeenCalledTimes(2);
});

test('it waits for a build in progress, but not for one that was killed long ago', async () => {
  write('main/b.ts');
  write('.cache/build.lock');
  const waiting = [ensureBuilt(root, build), ensureBuilt(root, build)];
  expect(build).not.toHaveBeenCalled();
  utimesSync(join(root, '.cache/build.lock'), 0, 0);
  await Promise.all(waiting);
  expect(build).toHaveBeenCalledTimes(1);
});
