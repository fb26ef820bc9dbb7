import { expect, test } from 'vitest';
import { recordingOf, TWO_JOBS } from '../../core/run/testing/two-jobs';
import { compareBranch } from './branch';

test('a branch that changes no tick says so, and names the line that it did not get', () => {
  const typing = (line: string) => ({
    recording: recordingOf([...TWO_JOBS, { kind: 'command', at: 17, line }]),
  });
  const { summary, marked } = compareBranch(typing('ls'), typing('ps'), { at: 16.5, line: 'ps' });
  expect(summary).toMatch(/^After tick 4, B got “ps”, and not “ls”\. Every tick/);
  expect(marked).toBeUndefined();
});
