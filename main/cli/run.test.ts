import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { WORKED_EXAMPLE, tickLinesOf } from '../../core/run/testing/handout-example';
import { packagePath } from '../paths';
import { mlfqLab } from './testing/mlfq-lab';

const POLICY_FILE = packagePath('core', 'policy', 'fixtures', 'policy-v1.json');

function queuesOf(args: string[]) {
  const { ticks } = JSON.parse(mlfqLab(['run', '--json', ...args]).stdout);
  return ticks.map(({ queue }: { queue: number }) => queue).join('');
}

test("with no line it runs the handout's test, whose lines are the worked example", () => {
  const { status, stdout, stderr } = mlfqLab(['run']);
  expect([status, stderr]).toEqual([0, '']);
  expect(tickLinesOf(stdout)).toBe(WORKED_EXAMPLE);
});

test('ten runs give the same JSON, byte for byte', () => {
  const outputs = new Set(Array.from({ length: 10 }, () => mlfqLab(['run', '--json']).stdout));
  expect(outputs.size).toBe(1);
  const run = JSON.parse([...outputs][0]!);
  expect(Object.keys(run)).toEqual(['console', 'ticks']);
  expect(run.ticks).toHaveLength(60);
  expect(run.ticks[0]).toEqual({ tick: 13, pid: 3, name: 'spin', queue: 1 });
});

const BLACKBOARD = ['run', '--boost', 'off', 'spin 30000 &; spin 100000 &; after 4 spin 10000 &'];

test('--metrics adds the jobs to the JSON, in whole ticks, and changes nothing else', () => {
  const { jobs, ...rest } = JSON.parse(mlfqLab([...BLACKBOARD, '--json', '--metrics']).stdout);
  expect(jobs).toEqual([
    { pid: 3, name: 'spin', arrivalMs: 0, responseMs: 0, turnaroundMs: 400, waitingMs: 100 },
    { pid: 4, name: 'spin', arrivalMs: 0, responseMs: 100, turnaroundMs: 1400, waitingMs: 400 },
    { pid: 6, name: 'spin', arrivalMs: 400, responseMs: 0, turnaroundMs: 100, waitingMs: 0 },
  ]);
  expect(`${JSON.stringify(rest)}\n`).toBe(mlfqLab([...BLACKBOARD, '--json']).stdout);
});

test('--metrics alone prints a table after the console', () => {
  const plain = mlfqLab(BLACKBOARD).stdout;
  const { stdout } = mlfqLab([...BLACKBOARD, '--metrics']);
  expect(stdout.slice(0, plain.length)).toBe(plain);
  expect(stdout.slice(plain.length)).toMatch(/^\nProcess +Arrival.*\nspin 3 +0 +0 +400 +100\n/);
});

test('a job that is never charged has an arrival and no other figure', () => {
  const { jobs } = JSON.parse(mlfqLab(['run', '--json', '--metrics', 'dodge 20000']).stdout);
  expect(jobs).toMatchObject([
    { arrivalMs: 0, responseMs: null, turnaroundMs: null, waitingMs: null },
  ]);
});

test('each line is typed at a prompt, and the run waits for background jobs', () => {
  const { stdout } = mlfqLab(['run', 'echo one > f', 'cat f', 'spin 20000 &']);
  expect(stdout).toContain('$ echo one > f\n$ cat f\none\n$ spin 20000 &\n');
  expect(tickLinesOf(stdout)).toBe('A1 A2');
});

test('--ticks, --quanta and --boost reach the kernel', () => {
  const endless = ['spin 90000000', '--ticks', '14'];
  expect(queuesOf(endless)).toBe('12233344445512');
  expect(queuesOf([...endless, '--boost', 'off'])).toBe('12233344445555');
  expect(queuesOf([...endless, '--quanta', '300,100', '--boost', '500'])).toBe('11122111221112');
});

test('a policy file names the queues and the tick, and a flag overrides it', () => {
  const { stdout } = mlfqLab([
    'run',
    'spin 30000',
    '--policy',
    POLICY_FILE,
    '--quanta',
    '10,10,10',
  ]);
  expect(stdout.match(/\d+ ms in \w+/g)).toEqual(['10 ms in FQ', '10 ms in AQ', '10 ms in EQ']);
});

test('flags that override a policy file keep its promotion', () => {
  const file = packagePath('core', 'policy', 'fixtures', 'policy-v1-promotion.json');
  const flags = ['--policy', file, '--quanta', '10,10,10', '--boost', '500'];
  expect(queuesOf(['spin 100000', ...flags])).toBe('1233123333');
});

test('a job that waits for input ends the run with a reason', () => {
  const { status, stderr } = mlfqLab(['run', 'cat']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/waiting for input/)]);
});

test('a disk from revision 8 is refused before booting', () => {
  const folder = mkdtempSync(join(tmpdir(), 'old-disk-'));
  const disk = readFileSync(packagePath('images', 'built', 'fs.img'));
  // That revision's superblock has only the first four fields.
  writeFileSync(join(folder, 'fs.img'), disk.fill(0, 512 + 16, 1024));
  const { status, stderr } = mlfqLab(['run', '--disk', join(folder, 'fs.img')]);
  rmSync(folder, { recursive: true });
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/fs\.img is a disk from xv6 revision 8/),
  ]);
});

test.each([
  [['run', '--ticks', '-3'], /^--ticks takes a whole number/],
  [['run', '--ticks'], /--ticks/],
  [['run', '--quanta', '100,,200'], /^--quanta: The quantum of queue 2/],
  [['run', '--quanta', '150'], /^--quanta: .*whole number of 100 ms ticks/],
  [['run', '--boost', 'soon'], /^--boost takes a time in ms or "off"/],
  [['run', '--boost', '0'], /^--boost: /],
  [['run', '--policy', 'absent.json'], /^Cannot read absent\.json: there is no such file/],
  [['run', '--disk', POLICY_FILE], /policy-v1\.json is not an x86 xv6 disk/],
  [['run', '--jsno'], /^Unknown option '--jsno'\. Did you mean --json\?/],
  [['walk'], /'walk'/],
])('%j gets one line and status 2', (args, cause) => {
  const { status, stdout, stderr } = mlfqLab(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(cause);
  expect(stderr.trim().split('\n')).toHaveLength(1);
});
