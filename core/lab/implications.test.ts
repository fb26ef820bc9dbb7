import { expect, it } from 'vitest';
import { HANDOUT_POLICY, type Policy } from '../policy/policy';
import { depthsOf, implicationsOf, unreachableQueues } from './implications';
import { NO_BOOST_POLICY, policyLabel, ROUND_ROBIN_POLICY, TEXTBOOK_POLICY } from './presets';

const handout = (change: Partial<Policy>) => ({ ...HANDOUT_POLICY, ...change });

it('says why the handout never reaches Q6', () => {
  const [first] = implicationsOf(HANDOUT_POLICY);
  expect(first!.title).toBe('Q6 cannot be reached with a 1200 ms boost');
  expect(first!.reason).toContain('100 + 200 + 300 + 400 + 500 = 1500 ms');
});

it.each([
  [1600, undefined],
  [1500, 'Q6 cannot be reached with a 1500 ms boost'],
  [1000, 'Q5 and Q6 cannot be reached with a 1000 ms boost'],
  [100, 'Q2 to Q6 cannot be reached with a 100 ms boost'],
])('names the queues out of reach with a %i ms boost', (boostMs, title) => {
  expect(unreachableQueues(handout({ boostMs }))?.title).toBe(title);
});

it('offers no run that would take hours', () => {
  const quantaMs = [100, 9_000_000, 100, 100, 100, 100];
  expect(unreachableQueues(handout({ quantaMs }))!.offers).toEqual([]);
});

it('gives the deepest queue for each number of busy processes', () => {
  expect(depthsOf(HANDOUT_POLICY)).toEqual([
    { queue: 5, fewest: 1, most: 1 },
    { queue: 3, fewest: 2, most: 3 },
    { queue: 2, fewest: 4, most: 11 },
    { queue: 1, fewest: 12, most: null },
  ]);
  expect(depthsOf(NO_BOOST_POLICY)).toEqual([{ queue: 6, fewest: 1, most: null }]);
});

it.each([
  [HANDOUT_POLICY, ['unreachable', 'slow-waking']],
  [TEXTBOOK_POLICY, ['unreachable']],
  [NO_BOOST_POLICY, ['no-boost', 'slow-waking']],
  [ROUND_ROBIN_POLICY, ['one-queue']],
  [{ ...ROUND_ROBIN_POLICY, quantaMs: [300], boostMs: 200 }, ['endless-quantum']],
  [
    handout({ boostMs: 4600, boostOrder: 'pid', wakeQuantum: 'fresh', preempt: true }),
    ['pid-order', 'gaming'],
  ],
])('says only what applies: %#', (policy, ids) => {
  expect(implicationsOf(policy).map(({ id }) => id)).toEqual(ids);
});

it('labels a policy by its preset, or by what sets it apart', () => {
  expect(policyLabel({ ...TEXTBOOK_POLICY })).toBe('Textbook');
  expect(policyLabel({ ...ROUND_ROBIN_POLICY, quantaMs: [300], preempt: true })).toBe(
    '300 ms, no boost, preempts',
  );
});

it('tells a policy with promotion from the preset without it', () => {
  expect(policyLabel({ ...NO_BOOST_POLICY, promoteAfter: 1, promoteTimes: 1 })).toBe(
    '100/200/300/400/500/600 ms, no boost, promotion after 1 quantum, at most once',
  );
});
