import { allQueues, type Policy } from '../policy/policy';
import { HISTORY_TOPIC } from '../run/history';
import type { Recording } from '../run/recording';
import type { Source } from '../run/run-spec';
import { jobsOf } from './jobs';
import type { Account } from './ledger';

export const FIGURES = [
  'arrival',
  'response',
  'turnaround',
  'waiting',
  'longestWait',
  'wakeDelay',
  'cpu',
  'share',
  'charged',
  'lastTick',
  'switches',
] as const;
export type Figure = (typeof FIGURES)[number];

/**
 * Times are in ticks and `share` is a fraction; `columns.ts` defines each. A value is `null` when
 * the run does not show it: a log has no arrivals, and an unfinished job has no turnaround.
 */
export type Figures = Record<Figure, number | null> & {
  /** The policy's queues, highest first, then any others that the kernel used. */
  queues: { queue: number; running: number | null; waiting: number | null }[];
};

export interface JobMetrics extends Figures {
  pid: number;
  name: string;
}

export interface RunMetrics {
  policy: Policy;
  evidence: Source['evidence'];
  /** The run was too long to keep, so the figures cover only its later part. */
  partial: boolean;
  /** In order of arrival. */
  jobs: JobMetrics[];
  /** The mean over the jobs that have the value. */
  average: Figures;
  /** The lowest queue in which a job was charged a tick. */
  deepestQueue: number | null;
  /** The context switches of all jobs together. */
  switches: number;
}

export function measure(run: Recording): RunMetrics {
  const { policy, schedule, source, origin } = run;
  const accounts = jobsOf(run);
  const deepestQueue = deepestCharged(accounts);
  const span = activeTime(accounts, schedule.end);
  const queues = queuesOf(run);
  const cut = run.events.findLast((it) => it.kind === 'notice' && it.topic === HISTORY_TOPIC)?.at;
  // Printed lines say when a job ran, and nothing of when it came, slept or left.
  const seen = (value: number | null): number | null =>
    source.evidence === 'lines' ? null : value;

  const jobs = accounts.map((account): JobMetrics => {
    const { pid, name, arrived, ended, charges } = account;
    const fromArrival = (value: number | null): number | null =>
      arrived === cut ? null : seen(value);
    const lastCharge = charges.at(-1);
    const cpu = sum(account.running.values());
    const inQueue = (times: Account['running'], queue: number): number | null =>
      times.size === 1 && times.has(null) ? null : (times.get(queue) ?? 0);
    return {
      pid,
      name,
      arrival: fromArrival(arrived - origin),
      response: fromArrival(account.firstRun === null ? null : account.firstRun - arrived),
      turnaround: fromArrival(ended === null ? null : ended - arrived),
      waiting: seen(sum(account.waiting.values())),
      longestWait: seen(account.longestWait),
      wakeDelay: seen(mean(account.wakeDelays)),
      cpu,
      share: span > 0 ? cpu / span : null,
      charged: charges.length,
      lastTick: lastCharge ? lastCharge.tick - origin : null,
      switches: account.switches,
      queues: queues.map((queue) => ({
        queue,
        running: inQueue(account.running, queue),
        waiting: seen(inQueue(account.waiting, queue)),
      })),
    };
  });

  return {
    policy,
    evidence: source.evidence,
    partial: cut !== undefined,
    jobs,
    average: averageOf(jobs, queues),
    deepestQueue,
    switches: sum(jobs.map((job) => job.switches ?? 0)),
  };
}

function queuesOf({ policy, schedule }: Recording): number[] {
  return allQueues(policy, schedule.queuesUsed).filter((queue) => queue >= 1);
}

function deepestCharged(jobs: Account[]): number | null {
  let deepest = 0;
  for (const { charges } of jobs) {
    for (const { queue } of charges) deepest = Math.max(deepest, queue ?? 0);
  }
  return deepest || null;
}

/** The time in which at least one job was alive: a pause at the prompt dilutes no share. */
function activeTime(jobsByArrival: Account[], end: number): number {
  let total = 0;
  let covered = 0;
  for (const { arrived, ended } of jobsByArrival) {
    const until = Math.max(covered, ended ?? end);
    total += until - Math.max(covered, arrived);
    covered = until;
  }
  return total;
}

function averageOf(jobs: JobMetrics[], queues: number[]): Figures {
  const means = FIGURES.map((figure) => [figure, mean(jobs.map((job) => job[figure]))]);
  return {
    ...(Object.fromEntries(means) as Record<Figure, number | null>),
    queues: queues.map((queue, index) => ({
      queue,
      running: mean(jobs.map((job) => job.queues[index]?.running ?? null)),
      waiting: mean(jobs.map((job) => job.queues[index]?.waiting ?? null)),
    })),
  };
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

function mean(values: (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length === 0 ? null : sum(known) / known.length;
}
