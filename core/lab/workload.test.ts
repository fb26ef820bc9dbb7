import { expect, it } from 'vitest';
import { HANDOUT_POLICY, HANDOUT_TEST } from '../policy/policy';
import { HANDOUT_JOBS, job, shellLine } from './workload';

it('builds the handout’s test to the letter', () => {
  expect(shellLine(HANDOUT_JOBS, HANDOUT_POLICY)).toBe(HANDOUT_TEST);
});

it('spells each kind of job, and tunes the gamer to the top quantum', () => {
  const jobs = [job('interactive', 2, 5), job('phases', 3), job('gamer', 4), job('dodge', 1)];
  expect(shellLine(jobs, { ...HANDOUT_POLICY, quantaMs: [300, 600] })).toBe(
    'after 5 interactive 10 &; phases 15000 8 &; gamer 40000 3 &; dodge 10000 &;',
  );
});

it.each([
  [[], /1 to 12 jobs/],
  [Array(13).fill(job('cpu', 1)), /this one has 13/],
  [[job('cpu', 0)], /length of job 1 .* from 1 to 1000/],
  [[job('cpu', 1001)], /length of job 1/],
  [[job('cpu', 1), job('cpu', 1.5)], /length of job 2/],
  [[job('cpu', NaN)], /length of job 1/],
  [[job('cpu', 1, -1)], /arrival of job 1 .* from 0/],
])('refuses an impossible workload: %#', (jobs, message) => {
  expect(() => shellLine(jobs, HANDOUT_POLICY)).toThrow(message);
});
