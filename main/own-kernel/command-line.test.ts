import { expect, it } from 'vitest';
import { mlfqLab } from '../cli/testing/mlfq-lab';
import { testBuild } from './testing/test-kernels';

const runOwn = (...args: string[]) => mlfqLab(['run', '--kernel', testBuild('silent'), ...args]);

it('prints the ticks of a silent kernel as JSON, and its advice apart', () => {
  const { status, stdout, stderr } = runOwn('--json', '--slowdown', '10', 'spin 17000');
  expect(status).toBe(0);
  expect(JSON.parse(stdout).ticks).toMatchObject([1, 2, 2].map((queue) => ({ pid: 3, queue })));
  expect(stderr).toMatch(/field priority.*ended after 3 ticks/s);
});

it('exits with 1 and a call stack at a panic', () => {
  const { status, stdout, stderr } = runOwn('panic');
  expect([status, stdout]).toEqual([1, 'test kernel\n$ panic\npanic: acquire\n']);
  expect(stderr).toMatch(/\n {2}called from give_up \(faults\.c:\d+\)\n/);
});

it.each([
  [['--kernel', __filename], 'is not a kernel'],
  [['--kernel', ''], '--kernel needs a path'],
  [['--kernel', '.', '--slowdown', '3'], '--slowdown takes one of 1, 2, 5, 10, not "3"'],
  [['--queue-field', 'level'], 'add --kernel'],
])('exits with 2 and one line for %j', (args, words) => {
  const { status, stdout, stderr } = mlfqLab(['run', ...args]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(words)]);
});
