import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { sample, samplePath } from '../../core/check/testing/samples';
import { packagePath } from '../paths';
import { mlfqLab } from './testing/mlfq-lab';

const root = mkdtempSync(join(tmpdir(), 'check Ω '));
afterAll(() => rmSync(root, { recursive: true }));

const [GOOD, BAD, SHORT, EMPTY] = [
  'good-default.txt',
  'bad-lower-queue-first.txt',
  'short-four-lines.txt',
  'no-tick-lines.txt',
].map(samplePath) as [string, string, string, string];

it.each([
  [0, [GOOD]],
  [3, [GOOD, SHORT]],
  [1, [SHORT, BAD]],
  [2, [EMPTY, BAD, GOOD]],
])('reports on every input and exits with %i', (status, paths) => {
  const result = mlfqLab(['check', '--json', ...paths]);
  expect(result.status).toBe(status);
  expect(JSON.parse(result.stdout).results).toMatchObject(paths.map((source) => ({ source })));
});

it('explains a finding in UTF-16 from standard input', () => {
  const input = Buffer.from(`\ufeff${sample('bad-lower-queue-first.txt')}`, 'utf16le');
  const { stdout, stderr } = mlfqLab(['check', '-'], input);
  expect(stdout).toContain('-: broken (priority). Line 6: pid 5 ran in Q3 while pid 7 was waiting');
  expect(stdout).toMatch(/Queues +Q2: 7, 9; Q3: 5\n +Hint/);
  expect(stderr).toBe('');
});

it('offers a policy that works when it is saved, even by Notepad', () => {
  const log = samplePath('good-from-q0.txt');
  const offered = /For --policy FILE: (.*)/.exec(mlfqLab(['check', log]).stdout)![1];
  const file = join(root, 'offered.json');
  writeFileSync(file, `\ufeff${offered}\r\n`);
  expect(mlfqLab(['check', '--policy', file, log]).status).toBe(0);
});

it('marks a class of logs and builds, and goes on past a bad one', () => {
  const folder = join(root, 'class');
  for (const name of ['a', 'b']) {
    mkdirSync(join(folder, name), { recursive: true });
    copyFileSync(packagePath('images', 'built', 'fs.img'), join(folder, name, 'fs.img'));
  }
  const kernel = readFileSync(packagePath('images', 'built', 'faults', 'skips-a-queue'));
  writeFileSync(join(folder, 'a', 'kernel'), kernel.subarray(0, 100));
  writeFileSync(join(folder, 'b', 'kernel'), kernel);
  copyFileSync(GOOD, join(folder, 'c, d.txt'));
  const { status, stdout, stderr } = mlfqLab(['check', '--csv', '--thorough', folder]);
  expect(stdout.trimEnd().split('\r\n')).toEqual([
    expect.stringMatching(/^source,verdict,rule,line,message,.*,notes,outcome$/),
    expect.stringContaining('a,unreadable,,,'),
    expect.stringMatching(/b,broken,demotion,.*,broken$/),
    expect.stringContaining('c, d.txt",follows,,,'),
  ]);
  expect(stderr).toContain('[3/3] Checking');
  expect(status).toBe(2);
});

it('names a file that is missing, on standard error', () => {
  const { status, stdout, stderr } = mlfqLab(['check', 'absent.txt']);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^[^\n]*absent\.txt[^\n]*\n$/);
});
