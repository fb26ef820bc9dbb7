import { expect, it } from 'vitest';
import { checkLog } from '../../core/check/check-log';
import { sample } from '../../core/check/testing/samples';
import { twinsAmong } from '../../core/marking/facts';
import { studentOf } from '../../core/marking/student';
import type { CheckResult } from '../../core/marking/submission';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { arrange, AS_FOUND, type Arrangement } from './arrange';

const POLICY = { ...HANDOUT_POLICY, points: { demotion: 1 } };
const RESULTS = Object.entries({
  ash_1_1_a: 'good-default.txt',
  birch_LATE_2_2_b: 'good-default.txt',
  birch_LATE_2_3_c: 'bad-skips-a-queue.txt',
  cédar_3_4_d: 'bad-lower-queue-first.txt',
}).map(([name, log]): CheckResult => {
  const place = { path: name, source: name, name, student: studentOf(name, name) };
  const likeness = { prints: [log], isBundled: false, facts: [] };
  return {
    ...place,
    kind: 'log',
    verdict: { ...checkLog(sample(log), POLICY), crashed: name.endsWith('c') },
    likeness,
  };
});

it.each<[Partial<Arrangement>, string]>([
  [{}, 'a bc d'],
  [{ isReversed: true }, 'd cb a'],
  [{ column: 'Verdict' }, 'cb d a'],
  [{ column: 'Rule' }, 'd cb a'],
  [{ column: 'Points' }, 'cb a d'],
  [{ filter: 'broken' }, 'c d'],
  [{ filter: 'late' }, 'bc'],
  [{ filter: 'remarked' }, 'a b'],
  [{ search: ' CEDAR prio' }, 'd'],
  [{ filter: 'crashed' }, 'c'],
  [{ search: 'crash' }, 'c'],
])('arranges by %j', (changes, expected) => {
  const groups = arrange(twinsAmong(RESULTS), { ...AS_FOUND, ...changes }, POLICY);
  const letters = groups.map(({ items }) => items.map(({ name }) => name.at(-1)).join(''));
  expect(letters.join(' ')).toBe(expected);
});
