import { boostInTicks, HANDOUT_POLICY, type Policy } from '../../policy/policy';
import { makePolicy } from '../../policy/policy-file';
import { TIMINGS } from '../solver/account';
import { randomFrom, type Fault, type Model } from './model';

const ORDERS = ['highest-first', 'lowest-first', 'pid', 'random'] as const;

/** A correct kernel under any policy and reading, with any workload. */
export function correctModel(seed: number): Model {
  const random = randomFrom(Math.imul(seed, 0x9e3779b1));
  const oneOf = <T>(choices: readonly T[]) => choices[random(choices.length)]!;
  const quanta = Array.from({ length: 1 + random(8) }, () => 1 + random(6));
  const policy: Policy = oneOf([
    HANDOUT_POLICY,
    HANDOUT_POLICY,
    { ...HANDOUT_POLICY, boostMs: oneOf([null, 500, 3000, 6000]) },
    makePolicy({ tickMs: 10, quantaMs: [10, 30, 90], boostMs: oneOf([null, 250]) }),
    makePolicy({ tickMs: 1, quantaMs: quanta, boostMs: oneOf([null, 1 + random(40)]) }),
  ]);
  const style = oneOf(['tick', 'tick', 'tick', 'in-quantum', 'lifetime', 'quantum'] as const);
  const [late, noisy] = [random(2), random(2)];
  const length = 1 + random(oneOf([3, 6, 16]));
  // Otherwise a tick as `sh` can lie whole boost periods before the first line, not just before it.
  const startsPromptly = length <= 5 && (boostInTicks(policy) ?? 12) >= 12;
  const jobs = Array.from({ length }, () => {
    const asShell = noisy * Number(random(3) === 0 && startsPromptly);
    return {
      length: 1 + random(50),
      arrival: late * random(2) * random(60),
      asShell,
      before: asShell ? 0 : noisy * random(4),
      after: noisy * random(4),
    };
  });
  const [timing, order] = [oneOf(TIMINGS), oneOf(ORDERS)];
  const [preempt, anyPlaceInLast] = [random(2) === 0, random(2) === 0];
  return { policy, jobs, timing, order, preempt, anyPlaceInLast, style, phase: random(60), seed };
}

/** A kernel with one fault, and a workload long enough to expose it. */
export function faultyModel(fault: Fault, seed: number): Model {
  const random = randomFrom(Math.imul(seed, 0x9e3779b1));
  const boostMs = fault === 'last-queue-never-rotates' ? null : 1200;
  const jobs = Array.from({ length: 2 + random(3) }, () => ({ length: 40 + random(40) }));
  const order = ORDERS[random(ORDERS.length)];
  return { policy: { ...HANDOUT_POLICY, boostMs }, jobs, order, phase: random(12), fault, seed };
}
