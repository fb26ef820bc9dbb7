import type { Policy } from '../policy/policy';
import type { Recording } from '../run/recording';
import type { Source } from '../run/run-spec';
import type { ProcessRecord } from '../schedule/schedule';
import { jobsOf } from './jobs';
import { accountsOf, type Account } from './ledger';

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
  /** Highest queue first. */
  queues: { running: number | null; waiting: number | null }[];
};

export interface JobMetrics extends Figures {
  pid: number;
  name: string;
}

export interface RunMetrics {
  policy: Policy;
  evidence: Source['evidence'];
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
  const accounts = accountsOf(run.events);
  const records = jobsOf(schedule);
  const { charges, deepestQueue } = chargesOf(run, records);
  const span = activeTime(records, schedule.end);
  const queueCount = Math.max(policy.quantaMs.length, deepestQueue ?? 0);
  // Printed lines say when a job ran, and nothing of when it came, slept or left.
  const seen = (value: number | null): number | null =>
    source.evidence === 'lines' ? null : value;

  const jobs = records.map(({ pid, name, arrived, ended }): JobMetrics => {
    const account = accounts.get(pid) as Account;
    const charge = charges.get(pid);
    const cpu = sum(account.running.values());
    const inQueue = (times: Account['running'], queue: number): number | null =>
      times.size === 1 && times.has(null) ? null : (times.get(queue) ?? 0);
    return {
      pid,
      name,
      arrival: seen(arrived - origin),
      response: seen(account.firstRun === null ? null : account.firstRun - arrived),
      turnaround: seen(ended === null ? null : ended - arrived),
      waiting: seen(sum(account.waiting.values())),
      longestWait: seen(account.longestWait),
      wakeDelay: seen(mean(account.wakeDelays)),
      cpu,
      share: span > 0 ? cpu / span : null,
      charged: charge?.count ?? 0,
      lastTick: charge?.count ? charge.last - origin : null,
      switches: account.switches,
      queues: Array.from({ length: queueCount }, (_, index) => ({
        running: inQueue(account.running, index + 1),
        waiting: seen(inQueue(account.waiting, index + 1)),
      })),
    };
  });

  return {
    policy,
    evidence: source.evidence,
    jobs,
    average: averageOf(jobs, queueCount),
    deepestQueue,
    switches: sum(jobs.map((job) => job.switches ?? 0)),
  };
}

interface Charges {
  charges: Map<number, { count: number; last: number }>;
  deepestQueue: number | null;
}

function chargesOf({ schedule }: Recording, jobs: ProcessRecord[]): Charges {
  const charges = new Map(jobs.map(({ pid }) => [pid, { count: 0, last: 0 }]));
  let deepestQueue: number | null = null;
  for (const { pid, tick, queue } of schedule.ticks) {
    const charge = charges.get(pid);
    if (!charge) continue;
    charge.count++;
    charge.last = tick;
    if (queue !== null) deepestQueue = Math.max(deepestQueue ?? 0, queue);
  }
  return { charges, deepestQueue };
}

/** The time in which at least one job was alive: a pause at the prompt dilutes no share. */
function activeTime(jobsByArrival: ProcessRecord[], end: number): number {
  let total = 0;
  let covered = 0;
  for (const { arrived, ended } of jobsByArrival) {
    const until = Math.max(covered, ended ?? end);
    total += until - Math.max(covered, arrived);
    covered = until;
  }
  return total;
}

function averageOf(jobs: JobMetrics[], queueCount: number): Figures {
  const means = FIGURES.map((figure) => [figure, mean(jobs.map((job) => job[figure]))]);
  return {
    ...(Object.fromEntries(means) as Record<Figure, number | null>),
    queues: Array.from({ length: queueCount }, (_, index) => ({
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
