import { expect, test } from 'vitest';
import { charged, recordingOf, TWO_JOBS } from '../../core/run/testing/two-jobs';
import { branchLength, commandHoldingShell, compareBranch } from './branch';

test('a branch that changes no tick says so, and names the line that it did not get', () => {
  const typing = (line: string) => ({
    recording: recordingOf([...TWO_JOBS, { kind: 'command', at: 17, line }]),
  });
  const { summary, marked } = compareBranch(typing('ls'), typing('ps'), { at: 16.5, line: 'ps' });
  expect(summary).toMatch(/^After tick 4, B got “ps”, and not “ls”\. Every tick/);
  expect(marked).toBeUndefined();
});

test('the shell is busy while the job of a command with no & lives', () => {
  const typed = (line: string) =>
    recordingOf([{ kind: 'command', at: 12.1, line }, ...TWO_JOBS.slice(1)]);
  const holders = [12.5, 14, 17].map((at) => commandHoldingShell(typed('a & b'), at));
  expect(holders).toEqual([null, 'a & b', null]);
  expect(commandHoldingShell(typed('a &; b &;'), 14)).toBeNull();
});

test('figures are of equal lengths where a run was cut off, and of no jobs that were stopped', () => {
  const first = { recording: recordingOf(TWO_JOBS) };
  const longer = { recording: recordingOf([...TWO_JOBS, ...charged(18, 3, 3)]) };
  const { measured, summary } = compareBranch(first, longer, { at: 14, line: 'ls' });
  expect(measured?.map(({ schedule }) => schedule.end)).toEqual([17, 17]);
  expect(summary).toContain('The figures go up to tick 5 in both.');
  expect(compareBranch(first, longer, { at: 14, line: 'ls', stopsJobs: true }).measured).toBeNull();
  const ended = recordingOf([...TWO_JOBS, { kind: 'exit', at: 17, pid: 3 }]);
  expect([first.recording, ended].map((it) => branchLength(it, 14))).toEqual([30, 203]);
});
