import { expect, it } from 'vitest';
import { HANDOUT_POLICY } from '../policy/policy';
import { draftOf, policyOf, withAnotherQueue } from './policy-draft';
import {
  NO_BOOST_POLICY,
  PRESETS,
  ROUND_ROBIN_POLICY,
  samePolicy,
  samePolicyFile,
} from './presets';

it.each(PRESETS)('gives back the $name preset unchanged', ({ policy }) => {
  expect(policyOf(draftOf(policy))).toEqual(policy);
});

it.each([{ promoteAfter: 2 }, { promoteAfter: 2, promoteTimes: 5 }])('keeps %j', (promotion) => {
  const policy = { ...HANDOUT_POLICY, ...promotion };
  expect(policyOf(draftOf(policy))).toStrictEqual(policy);
  expect(policyOf({ ...draftOf(policy), promotes: false })).toStrictEqual(HANDOUT_POLICY);
});

it('has a period ready when the boost is turned on', () => {
  expect(policyOf({ ...draftOf(NO_BOOST_POLICY), boosts: true })).toEqual(HANDOUT_POLICY);
});

it.each([
  ['1250', /boost period must be a whole number of 100 ms ticks.*not 1250/],
  ['', /boost period .*not ""/],
  ['0x64', /not "0x64"/],
])('refuses a boost period of "%s"', (boostMs, message) => {
  expect(() => policyOf({ ...draftOf(HANDOUT_POLICY), boostMs })).toThrow(message);
});

it.each([
  ['Q1', 'Q2'],
  ['Q0', 'Q1'],
  ['q2', 'Q3'],
])('follows a queue named %s with %s', (first, next) => {
  const draft = withAnotherQueue(draftOf({ ...ROUND_ROBIN_POLICY, names: [first] }));
  expect(policyOf(draft)).toMatchObject({ names: [first, next], quantaMs: [100, 200] });
});

it('keeps points, which make another file but not another policy', () => {
  const marked = { ...HANDOUT_POLICY, points: { priority: 2, boost: 1.5 } };
  const draft = draftOf(marked);
  expect(policyOf(draft)).toStrictEqual(marked);
  const edited = policyOf({ ...draft, points: { priority: '', boost: '.5' } });
  expect(edited.points).toEqual({ boost: 0.5 });
  expect([edited, HANDOUT_POLICY].map((it) => samePolicy(it, marked))).toEqual([true, true]);
  expect([edited, HANDOUT_POLICY].map((it) => samePolicyFile(it, marked))).toEqual([false, false]);
});
