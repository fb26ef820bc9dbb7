import { expect, test } from 'vitest';
import { unjudged } from '../check/conclude';
import { ruleResults } from '../check/rules';
import type { Verdict } from '../check/verdict';
import { NO_BOOST_POLICY, ROUND_ROBIN_POLICY } from '../lab/presets';
import { HANDOUT_POLICY, RULES, type Policy, type Rule } from '../policy/policy';
import { pointsFor, pointsText } from './points';

const points = { priority: 2, quantum: 3, 'round-robin': 1, boost: 1.5 };

function verdictOf(shown: readonly Rule[], broken?: Rule): Verdict {
  const rules = ruleResults(HANDOUT_POLICY, new Set(shown), broken);
  return { ...unjudged(HANDOUT_POLICY, broken ? 'broken' : 'follows', ''), rules };
}

function textOf(verdict: Verdict, policy: Policy): string | null {
  const result = pointsFor({ verdict }, policy);
  return result && pointsText(result);
}

test('a policy without points gives none', () => {
  expect(pointsFor({ verdict: verdictOf(RULES) }, HANDOUT_POLICY)).toBeNull();
});

test('a rule earns if it follows, and is undecided if it was not shown', () => {
  const verdict = verdictOf(['priority', 'order', 'boost'], 'quantum');
  const policy = { ...HANDOUT_POLICY, points };
  expect(pointsFor({ verdict }, policy)).toEqual({ earned: 3.5, undecided: 1, possible: 7.5 });
  expect(textOf(verdict, policy)).toBe('3.5 of 7.5, 1 undecided');
});

test('what could not be judged is never a plain zero', () => {
  const unbuilt = { ...unjudged(HANDOUT_POLICY, 'unreadable', ''), doesNotBuild: true };
  expect(textOf(unbuilt, { ...HANDOUT_POLICY, points })).toBe('all 7.5 undecided');
});

test.each([
  [NO_BOOST_POLICY, '6 of 6'],
  [ROUND_ROBIN_POLICY, '4 of 4'],
  [{ ...NO_BOOST_POLICY, promoteAfter: 2 }, '6 of 7.5, 1.5 undecided'],
])('only the rules that the policy has count (%#)', (policy, text) => {
  const verdict = verdictOf(['priority', 'quantum', 'round-robin']);
  expect(textOf(verdict, { ...policy, points })).toBe(text);
});

test('a kernel that may not be the student’s code neither earns nor loses', () => {
  const judged = { verdict: verdictOf(RULES, 'boost'), likeness: { caution: 'Not theirs.' } };
  expect(pointsText(pointsFor(judged, { ...HANDOUT_POLICY, points })!)).toBe('all 7.5 undecided');
});

test('tenths add up as on paper', () => {
  const policy = { ...HANDOUT_POLICY, points: { entry: 0.1, order: 0.2 } };
  expect(textOf(verdictOf(RULES), policy)).toBe('0.3 of 0.3');
});
