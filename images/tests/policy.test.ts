import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BOOST_ORDERS, HANDOUT_TEST, WAKE_QUANTA } from '../../core/policy/policy';
import type { QueueCause } from '../../core/run/events';
import type { Recording } from '../../core/run/recording';
import { tickLinesOf, WORKED_EXAMPLE } from '../../core/run/testing/handout-example';
import { firstDisagreement, predictTicks } from './testing/policy-model';
import { consoleOf, processesNamed, record, startOf, ticksOf } from './testing/schedules';

const movesBy = (cause: QueueCause, { events }: Recording) =>
  events.filter((event) => event.kind === 'queue' && event.cause === cause);

describe('known schedules', () => {
  it('prints the worked example', async () => {
    expect(tickLinesOf(consoleOf(await record(HANDOUT_TEST)))).toBe(WORKED_EXAMPLE);
  });

  it("ends the jobs when the textbook's simulator does", async () => {
    const recording = await record(HANDOUT_TEST, { boostOrder: 'lowest-first', preempt: true });
    const lastTicks = new Map(ticksOf(recording, 'spin').map(({ pid, tick }) => [pid, tick]));
    expect([...lastTicks.values()].map((tick) => tick - startOf(recording))).toEqual([22, 45, 60]);
  });

  it('charges a long job exactly its ticks, in a repeating staircase', async () => {
    const queues = ticksOf(await record('spin 2400000'), 'spin').map((tick) => tick.queue);
    expect(queues.join('')).toBe('122333444455'.repeat(20));
  });

  it('lets three jobs take turns of six ticks in Q6', async () => {
    const recording = await record('spin 900000 & '.repeat(3), { boostMs: null }, 45 + 24);
    const turns = [...'ABCA'].flatMap((job) => Array(6).fill(`${job}6`));
    expect(tickLinesOf(consoleOf(recording)).split(' ').slice(45)).toEqual(turns);
  });

  it("prints the policy's own tick length and queue names", async () => {
    const policy = { tickMs: 10, quantaMs: [10, 30], boostMs: null, names: ['FQ', 'low_queue-12'] };
    expect(consoleOf(await record('spin 20000', policy))).toContain(
      'Process spin 3 has consumed 10 ms in FQ\nProcess spin 3 has consumed 10 ms in low_queue-12\n$ ',
    );
  });
});

describe('promotion', () => {
  const twoQueues = { quantaMs: [100, 200], boostMs: null };

  it.each([
    ['comes again and again', { promoteAfter: 2 }, '12222 12222 12222 1'],
    ['stops at its limit', { promoteAfter: 1, promoteTimes: 2 }, '122 122 1222222222'],
    ['starts counting again after a boost', { promoteAfter: 2, boostMs: 400 }, '1222 '.repeat(4)],
    ['works between boosts', { promoteAfter: 1, boostMs: 800 }, '122 122 12 122 122 12'],
    [
      'has a limit that no boost renews',
      { promoteAfter: 1, promoteTimes: 1, boostMs: 800 },
      '122 12222 12222222',
    ],
  ])('%s', async (_, changes, expected) => {
    const ticks = ticksOf(await record('spin 160000', { ...twoQueues, ...changes }), 'spin');
    expect(ticks.map(({ queue }) => queue).join('')).toBe(expected.replaceAll(' ', ''));
  });

  it('is counted for each process', async () => {
    const policy = { ...twoQueues, promoteAfter: 1, promoteTimes: 1 };
    expect(tickLinesOf(consoleOf(await record('spin 900000 & '.repeat(2), policy, 14)))).toBe(
      'A1 B1 A2 A2 A1 B2 B2 B1 A2 A2 B2 B2 A2 A2',
    );
  });

  it('leaves one queue a plain round-robin', async () => {
    const recording = await record('spin 30000', {
      ...twoQueues,
      quantaMs: [100],
      promoteAfter: 1,
    });
    expect(movesBy('rotated', recording)).toHaveLength(3);
  });
});

const count = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const inMs = (ticks: number) => ticks * 100;

/** Every combination of the settings, each with random numbers. */
const policies = BOOST_ORDERS.flatMap((boostOrder) =>
  WAKE_QUANTA.flatMap((wakeQuantum) =>
    [false, true].map((preempt) => ({ boostOrder, wakeQuantum, preempt })),
  ),
).map((settings, seed) => {
  const numbers = fc.record({
    quantaMs: fc.noBias(fc.array(count(1, 4).map(inMs), { minLength: 1, maxLength: 8 })),
    boostMs: fc.option(count(3, 30).map(inMs)),
  });
  return { seed, policy: { ...settings, ...fc.sample(numbers, { seed, numRuns: 1 })[0]! } };
});

/** The same settings, with numbers small enough for short jobs to be promoted. */
const promoting = policies.map(({ seed, policy }) => {
  const numbers = fc.record({
    quantaMs: fc.noBias(fc.array(count(1, 2).map(inMs), { minLength: 2, maxLength: 3 })),
    boostMs: fc.option(count(25, 30).map(inMs), { freq: 2 }),
    promoteAfter: count(1, 2),
    promoteTimes: fc.option(count(1, 2), { freq: 2, nil: undefined }),
  });
  const [drawn] = fc.sample(numbers, { seed, numRuns: 1 });
  return { seed: 100 + seed, policy: { ...policy, ...drawn } };
});

describe('against a separate model', () => {
  const sixQueues = { quantaMs: [100, 100, 100, 100, 100, 200], boostMs: null };
  const cases = [...policies, ...promoting, { seed: 12, policy: sixQueues }];

  it.each(cases)('charges CPU-bound jobs alike (seed $seed)', async ({ seed, policy }) => {
    const units = fc.sample(count(60_000, 160_000), { seed, numRuns: 4 });
    const delay = fc.sample(count(1, 20), { seed, numRuns: 1 })[0]!;
    const line = `after ${delay} ${units.map((n) => `spin ${n} &`).join(' ')}`;
    const recording = await record(line, policy);

    const ticks = ticksOf(recording, 'spin');
    const jobs = processesNamed(recording, 'spin').map(({ pid, parent }) => ({
      pid,
      arrives: parent === 2 ? 0 : delay,
      ticks: ticks.filter((tick) => tick.pid === pid).length,
    }));
    expect(jobs).toHaveLength(4);
    expect(ticks.map(({ pid, queue }) => `${pid}:${queue}`)).toEqual(
      predictTicks(recording.policy, jobs),
    );
    if (policy === sixQueues) expect(movesBy('rotated', recording).length).toBeGreaterThan(4);
    expect(movesBy('promoted', recording).length > 0).toBe('promoteAfter' in policy);
  });

  it.each([...policies, ...promoting])('switches alike (seed $seed)', async ({ seed, policy }) => {
    const [a, b, c, d, e] = fc.sample(count(20_000, 90_000), { seed, numRuns: 5 });
    const line = `spin ${a} & interactive 3 ${b! >> 1} 3 & phases ${c} 4 & gamer ${d} 2 &
      after 5 spin ${e} & cat README | grep spin | wc`;
    const recording = await record(line.replace(/\s+/g, ' '), policy);
    expect(recording.schedule.ticks.length).toBeGreaterThan(10);
    expect(firstDisagreement(recording.policy, recording.events)).toBeNull();
  });
});
