import { jobsOf } from '../metrics/jobs';
import { jobLabel } from '../metrics/table';
import { queueName } from '../policy/policy';
import { HISTORY_TOPIC } from '../run/history';
import type { Recording } from '../run/recording';

/** The job that was charged a tick. `job` is its place in the order of arrival, from 0. */
export interface Turn {
  job: number;
  pid: number;
  name: string;
  queue: number | null;
}

export interface Difference {
  /** Counted from the first command. */
  tick: number;
  /** `null` where no job was charged. */
  turns: [Turn | null, Turn | null];
}

export interface Comparison {
  /** How many ticks both runs show. A run whose jobs have all ended shows every later tick too. */
  ticks: number;
  difference: Difference | null;
}

/** Pids and boot times differ between kernels, so neither takes part in the comparison. */
export function compare(a: Recording, b: Recording): Comparison {
  const [left, right] = [turnsOf(a), turnsOf(b)];
  const charged = [...new Set([...left.keys(), ...right.keys()])].sort((x, y) => x - y);
  const ticks = Math.min(ticksShown(a), ticksShown(b), charged.at(-1) ?? 0);
  const tick = charged.find((at) => at <= ticks && !sameTurn(left.get(at), right.get(at)));
  return {
    ticks,
    difference:
      tick === undefined
        ? null
        : { tick, turns: [left.get(tick) ?? null, right.get(tick) ?? null] },
  };
}

/** One sentence, which calls the runs A and B. */
export function describeComparison(a: Recording, b: Recording, comparison: Comparison): string {
  const { ticks, difference } = comparison;
  if (ticks === 0) return 'There is nothing to compare yet: a run has no tick charged to a job.';
  if (!difference) return `The runs agree on all ${ticks} ticks that both show.`;
  const [left, right] = difference.turns;
  return (
    `The runs first differ at tick ${difference.tick}: ` +
    `A ran ${describeTurn(left, a)}, and B ran ${describeTurn(right, b)}.`
  );
}

function describeTurn(turn: Turn | null, { policy }: Recording): string {
  if (!turn) return 'no job';
  const place = turn.queue === null ? '' : ` in ${queueName(policy, turn.queue)}`;
  return `job ${turn.job + 1} (${jobLabel(turn)})${place}`;
}

function turnsOf(run: Recording): Map<number, Turn> {
  const turns = new Map<number, Turn>();
  jobsOf(run).forEach(({ pid, name, charges }, job) => {
    for (const { tick, queue } of charges) {
      if (tick > run.origin) turns.set(tick - run.origin, { job, pid, name, queue });
    }
  });
  return turns;
}

function ticksShown(run: Recording): number {
  const jobs = jobsOf(run);
  if (jobs.length === 0) return 0;
  // A log may have been cut anywhere, so its end says nothing about its jobs.
  const complete = run.source.evidence !== 'lines' && jobs.every(({ ended }) => ended !== null);
  return complete ? Infinity : Math.max(0, Math.floor(run.schedule.end) - run.origin);
}

function sameTurn(a: Turn | undefined, b: Turn | undefined): boolean {
  if (!a || !b) return a === b;
  return a.job === b.job && (a.queue === null || b.queue === null || a.queue === b.queue);
}

/** What a reader should know before drawing a conclusion from the comparison. */
export function caveatsOf(a: Recording, b: Recording): string[] {
  const caveats: string[] = [];
  const [left, right] = [a, b].map(({ commands }) =>
    commands.map(({ line }) => line.trim()).join(''),
  );
  if ([a, b].some(({ source }) => source.evidence !== 'events')) {
    caveats.push(
      'A difference need not be a fault: the shell’s own ticks and the time of the first boost vary between correct kernels.',
    );
  } else if (left !== right) {
    caveats.push('They were given different commands.');
  }
  const [boostA, boostB] = [firstBoost(a), firstBoost(b)];
  if (boostA && boostB && boostA !== boostB && a.policy.boostMs === b.policy.boostMs) {
    caveats.push(`Their first boosts fall at ticks ${boostA} and ${boostB}.`);
  }
  if (a.policy.tickMs !== b.policy.tickMs) caveats.push('Their ticks are of different lengths.');
  for (const [letter, run] of Object.entries({ A: a, B: b })) {
    const ticks = ticksShown(run);
    if (run.notices.has(HISTORY_TOPIC)) caveats.push(`The start of run ${letter} was dropped.`);
    if (run.failure) caveats.push(`Run ${letter} failed. ${run.failure.message}`);
    else if (ticks > 0 && ticks < Infinity && run.source.evidence !== 'lines') {
      caveats.push(`Run ${letter} stops after tick ${ticks}, with jobs unfinished.`);
    }
  }
  return caveats;
}

function firstBoost({ schedule, origin }: Recording): number | undefined {
  const at = schedule.boosts.find((boost) => boost > origin);
  return at === undefined ? undefined : Math.round(at - origin);
}
