import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ROUND_ROBIN_POLICY, NO_BOOST_POLICY } from '../../core/lab/presets';
import { measure } from '../../core/metrics/metrics';
import { BOOST_ORDERS, type Policy } from '../../core/policy/policy';
import { makePolicy } from '../../core/policy/policy-file';
import { runScript } from '../run/run-script';
import { onBlackboard, type Exercise } from './testing/blackboard';

async function measured(policy: Policy, line: string) {
  return measure(await runScript({ policy }, { lines: [line] }), 'ticks');
}

/** Each job's last sliver comes out of another's tick, and those of many jobs fill a whole one. */
const MAX_JOBS = 5;

const exercises: fc.Arbitrary<Exercise> = fc.record({
  quanta: fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 5 }),
  boost: fc.option(fc.integer({ min: 3, max: 14 }), { freq: 3 }),
  boostOrder: fc.constantFrom(...BOOST_ORDERS),
  preempt: fc.boolean(),
  jobs: fc.array(
    fc.record({
      length: fc.integer({ min: 1, max: 9 }),
      arrival: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 12 })),
    }),
    { minLength: 2, maxLength: MAX_JOBS },
  ),
});

it('whole-tick figures of the real kernel are those of the blackboard', async () => {
  const property = fc.asyncProperty(exercises, async (drawn) => {
    // Late jobs are typed first, so that their launchers have run before any job holds the CPU.
    const late = drawn.jobs.filter(({ arrival }) => arrival > 0);
    const prompt = drawn.jobs.filter(({ arrival }) => arrival === 0);
    const line = [
      ...late.map(({ length, arrival }) => `after ${arrival} spin ${length}0000 &;`),
      ...prompt.map(({ length }) => `spin ${length}0000 &;`),
    ].join(' ');
    const { quanta, boost, boostOrder, preempt } = drawn;
    const quantaMs = quanta.map((ticks) => ticks * 100);
    const boostMs = boost && boost * 100;
    const policy = makePolicy({ tickMs: 100, quantaMs, boostMs, boostOrder, preempt });

    const { jobs } = await measured(policy, line);
    // The launchers fork after the shell has, so the late jobs get the higher pids.
    expect(jobs.toSorted((a, b) => a.pid - b.pid)).toMatchObject(
      onBlackboard({ ...drawn, jobs: [...prompt, ...late] }),
    );
  });
  await fc.assert(property, { seed: 1200, numRuns: 30 });
});

it('MLFQ beats round-robin for short jobs, whose last slivers wait longer under it', async () => {
  const line = 'spin 30000 &; spin 100000 &; after 4 spin 10000 &;';
  const turnarounds = async (policy: Policy) =>
    (await measured(policy, line)).jobs.map(({ turnaround }) => turnaround);
  expect(await turnarounds(NO_BOOST_POLICY)).toEqual([4, 14, 1]);
  // A B A B A B C: the newcomer joins behind the two that are there.
  expect(await turnarounds(ROUND_ROBIN_POLICY)).toEqual([5, 14, 3]);
});
