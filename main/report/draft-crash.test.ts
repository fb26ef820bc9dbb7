import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { readDraft } from './draft-file';
import { scratchFolder } from './testing/folder';
import { longText } from './testing/long-text';

const KILLS = 25;

function prepare() {
  const outfile = join(scratchFolder(), 'keep-saving.js');
  const entryPoints = [join(__dirname, 'testing', 'keep-saving.ts')];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node' });
  const home = scratchFolder();
  const path = join(home, 'report.json');
  const start = (field: string, rounds: number) =>
    spawn(process.execPath, [outfile, path, field, String(rounds)], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
  return { home, path, start };
}

it('opens whole, with every finished save, wherever a saving process is killed', async () => {
  const { home, path, start } = prepare();
  for (let kill = 0; kill < KILLS; kill++) {
    const child = start('discussion', Infinity);
    let printed = '';
    child.stdout.on('data', (data) => (printed += data));
    await once(child.stdout, 'data');
    await sleep(kill);
    child.kill('SIGKILL');
    await once(child, 'close');

    const { discussion } = readDraft(path);
    const round = parseInt(discussion);
    expect(discussion).toBe(longText(round));
    expect(round).toBeGreaterThanOrEqual(Number(printed.trim().split('\n').at(-1)));
  }
  await once(start('codeNotes', 1), 'close');
  expect(readdirSync(home)).toEqual(['report.json']);
});

it('loses no save when two processes write at once', async () => {
  const { home, path, start } = prepare();
  const children = [start('discussion', 40), start('implementation', 41)];
  const exits = await Promise.all(children.map((child) => once(child, 'exit')));
  expect(exits.map(([status]) => status)).toEqual([0, 0]);
  expect(readDraft(path)).toMatchObject({ discussion: longText(40), implementation: longText(41) });
  expect(readdirSync(home)).toEqual(['report.json']);
});
