import { describe, expect, it } from 'vitest';
import { deepestQueue, implicationsOf, unreachableQueues } from '../../core/lab/implications';
import { NO_BOOST_POLICY, ROUND_ROBIN_POLICY, TEXTBOOK_POLICY } from '../../core/lab/presets';
import { job, JOB_KINDS, MAX_JOBS, shellLine, type Job } from '../../core/lab/workload';
import { measure } from '../../core/metrics/metrics';
import { HANDOUT_POLICY, HANDOUT_TEST, type Policy } from '../../core/policy/policy';
import { makePolicy } from '../../core/policy/policy-file';
import { runScript } from '../run/run-script';

const run = async (policy: Policy, jobs: Job[], ticks?: number) =>
  measure(await runScript({ policy }, { lines: [shellLine(jobs, policy)], ticks }));
const busy = (count: number) => Array<Job>(count).fill(job('cpu', 1000));
const said = (policy: Policy, id: string) => implicationsOf(policy).find((it) => it.id === id)!;

it('charges the textbook’s three jobs their last ticks at 22, 45 and 60', async () => {
  const { jobs } = measure(await runScript({ policy: TEXTBOOK_POLICY }, { lines: [HANDOUT_TEST] }));
  expect(jobs.map((it) => it.charged)).toEqual([10, 20, 30]);
  expect(jobs.map((it) => it.lastTick)).toEqual([22, 45, 60]);
});

describe('what the app says of a policy is what the kernel does', () => {
  it.each([
    [1200, 1, 5],
    [1200, 2, 3],
    [1200, 4, 2],
    [1200, 12, 1],
    [4500, 3, 5],
    [4600, 3, 6],
  ])('boost %i ms, %i busy: down to Q%i', async (boostMs, count, queue) => {
    const policy = { ...HANDOUT_POLICY, boostMs };
    expect(deepestQueue(policy, count)).toBe(queue);
    expect((await run(policy, busy(count), boostMs / 100 + 12)).deepestQueue).toBe(queue);
  });

  it.each([HANDOUT_POLICY, makePolicy({ tickMs: 10, quantaMs: [100, 220, 10], boostMs: 50 })])(
    'each offered run reaches the last queue: %#',
    async (stuck) => {
      const { offers } = unreachableQueues(stuck)!;
      expect(offers).toHaveLength(2);
      for (const { policy, script } of offers) {
        expect(measure(await runScript({ policy }, script)).deepestQueue).toBe(stuck.names.length);
      }
    },
  );

  it.each([
    [null, 'promotion', 7],
    [700, 'promotion', 7],
    [600, 'never-promoted', undefined],
  ])('promotion with a boost of %s ms: %s', async (boostMs, id, promotedAt) => {
    const policy = makePolicy({ tickMs: 100, quantaMs: [100, 200], boostMs, promoteAfter: 3 });
    expect(said(policy, id).reason).toContain(' 700 ms of ');
    const { events, origin } = await runScript({ policy }, { lines: ['spin 200000'] });
    const first = events.find((event) => event.kind === 'queue' && event.cause === 'promoted');
    expect(first && first.at - origin).toBe(promotedAt);
  });

  it('pid order serves only the first few', async () => {
    const policy: Policy = { ...HANDOUT_POLICY, boostMs: 300, boostOrder: 'pid' };
    expect(said(policy, 'pid-order').reason).toContain('only the first 3 ever run');
    const { jobs } = measure(
      await runScript({ policy }, { lines: [shellLine(busy(4), policy)], ticks: 12 }),
    );
    expect(jobs.filter((it) => it.charged).map((it) => it.charged)).toEqual([4, 4, 4]);
  });

  it('a boost inside the top quantum lets one job run to its end', async () => {
    const policy = { ...ROUND_ROBIN_POLICY, quantaMs: [300], boostMs: 200 };
    expect(said(policy, 'endless-quantum')).toBeDefined();
    const { jobs } = await run(policy, [job('cpu', 8), job('cpu', 8)]);
    expect(jobs.map((it) => it.lastTick)).toEqual([8, 16]);
  });

  it('without preemption a newcomer waits out the lower quantum', async () => {
    expect(said(NO_BOOST_POLICY, 'slow-waking').reason).toContain('up to 600 ms');
    const jobs = [job('cpu', 30), job('interactive', 2, 16)];
    const waits = async (preempt: boolean) =>
      (await run({ ...NO_BOOST_POLICY, preempt }, jobs, 34)).jobs[1]!.longestWait!;
    const longest = await waits(false);
    expect(longest).toBeGreaterThan(3);
    expect(longest).toBeLessThanOrEqual(6);
    expect(await waits(true)).toBeLessThanOrEqual(1);
  });
});

describe('the workload builder’s lines', () => {
  it.each(JOB_KINDS)('start a %s job when asked, for as long as asked', async (kind) => {
    const { jobs } = await run({ ...ROUND_ROBIN_POLICY, quantaMs: [300] }, [job(kind, 4, 3)]);
    expect(jobs).toHaveLength(1);
    expect(jobs[0]!.arrival).toBeCloseTo(3, 0);
    expect(jobs[0]!.cpu).toBeCloseTo(4, 0);
    expect(jobs[0]!.turnaround).not.toBeNull();
  });

  it('fit the shell at their longest', async () => {
    const longest = Array<Job>(MAX_JOBS).fill(job('phases', 1000, 1000));
    const { jobs } = await run(HANDOUT_POLICY, longest, 1030);
    expect(jobs.map((it) => it.name)).toEqual(Array(MAX_JOBS).fill('phases'));
  });
});
