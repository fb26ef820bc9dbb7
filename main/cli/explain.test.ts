import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { samplePath } from '../../core/check/testing/samples';
import { scratchFolder } from '../own-kernel/testing/runs';
import { testBuild } from '../own-kernel/testing/test-kernels';
import { createStarter } from '../starter/starter';
import { CORRECT, CRASHING, FAULTY } from '../starter/testing/schedulers';
import { mlfqLab } from './testing/mlfq-lab';

/** The project lies one folder down, as in an unpacked archive. */
async function folderWith(scheduler: string) {
  const folder = scratchFolder();
  await createStarter(join(folder, 'my lab'));
  writeFileSync(join(folder, 'my lab', 'scheduler.c'), scheduler);
  return folder;
}

it('gives the places of a finding as JSON, from the folder that was named', async () => {
  const folder = await folderWith(FAULTY['a quantum too long'][1]);
  const { status, stdout } = mlfqLab(['explain', folder, '--json']);
  const { verdict, rule, places } = JSON.parse(stdout);
  expect([status, verdict, rule]).toEqual([1, 'broken', 'quantum']);
  expect(places.slice(0, 5)).toContainEqual({
    file: 'my lab/scheduler.c',
    line: 8,
    function: 'join',
    code: 'p->ticks_left = level + 2;',
    why: expect.stringMatching(/this line changed pid \d+’s ticks_left from 0 to 2\.$/),
  });
});

it('prints the line of a crash first', async () => {
  const { status, stdout } = mlfqLab(['explain', await folderWith(CRASHING['a null pointer'][1])]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/1\. my lab\/scheduler\.c:26, in pick\n.*front->level = 0;\n.*crashed on/);
});

it('has no places for a kernel that follows', async () => {
  const { status, stdout } = mlfqLab(['explain', await folderWith(CORRECT.queues), '--json']);
  expect([status, JSON.parse(stdout).places]).toEqual([0, []]);
});

it('says why it shows no line for a log', () => {
  const { status, stdout } = mlfqLab(['explain', samplePath('bad-skips-a-queue.txt'), '--json']);
  const { places, notes } = JSON.parse(stdout);
  expect([status, places]).toEqual([1, []]);
  expect(notes.join()).toContain('A log has no machine');
});

it('refuses bad input with one line that names the cause', () => {
  const many = scratchFolder();
  for (const name of ['a', 'b']) cpSync(testBuild('dwarf5'), join(many, name), { recursive: true });
  for (const [path, cause] of [
    [join(many, 'none'), /no such file or folder/],
    [many, /holds 2 kernels or logs/],
    ['', /needs a path/],
  ] as const) {
    const { status, stdout, stderr } = mlfqLab(['explain', path]);
    expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
    expect(stderr).toMatch(cause);
  }
});
