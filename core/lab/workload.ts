import { InputError } from '../input-error';
import { quantaInTicks, type Policy } from '../policy/policy';

export const JOB_KINDS = ['cpu', 'interactive', 'phases', 'gamer', 'dodge'] as const;
export type JobKind = (typeof JOB_KINDS)[number];

export interface Job {
  kind: JobKind;
  /** The CPU work it needs, in ticks. */
  length: number;
  /** Ticks after the line is entered. */
  arrival: number;
}

export const KIND_LABELS: Record<JobKind, string> = {
  cpu: 'CPU-bound',
  interactive: 'Interactive',
  phases: 'CPU-bound, then interactive',
  gamer: 'Games the quantum',
  dodge: 'Dodges every tick',
};

export const KIND_MEANINGS: Record<JobKind, string> = {
  cpu: 'Computes and never sleeps.',
  interactive: 'Works for a fifth of a tick, sleeps two ticks, and repeats.',
  phases: 'Computes for half of its length, then turns interactive.',
  gamer: 'Sleeps just before the top queue’s quantum would end.',
  dodge: 'Sleeps just before each timer interrupt, and so is never charged.',
};

export const MAX_JOBS = 12;
export const MAX_JOB_TICKS = 1000;

/** The guest's programs count work in units of which this many fill a tick. */
const UNITS_PER_TICK = 10_000;
const ROUNDS_PER_TICK = 5;

export const HANDOUT_JOBS: readonly Job[] = [10, 20, 30].map((length) => job('cpu', length));

export function job(kind: JobKind, length: number, arrival = 0): Job {
  return { kind, length, arrival };
}

/** The one shell line that starts all the jobs. A gamer is tuned to the policy's top quantum. */
export function shellLine(jobs: readonly Job[], policy: Policy): string {
  if (jobs.length < 1 || jobs.length > MAX_JOBS) {
    throw new InputError(`A workload has 1 to ${MAX_JOBS} jobs, and this one has ${jobs.length}.`);
  }
  const commands = jobs.map((each, index) => {
    requireTicks(each.length, 1, `The length of job ${index + 1}`);
    requireTicks(each.arrival, 0, `The arrival of job ${index + 1}`);
    return `${each.arrival > 0 ? `after ${each.arrival} ` : ''}${command(each, policy)} &;`;
  });
  return commands.join(' ');
}

function command({ kind, length }: Job, policy: Policy): string {
  const units = length * UNITS_PER_TICK;
  const rounds = length * ROUNDS_PER_TICK;
  switch (kind) {
    case 'cpu':
      return `spin ${units}`;
    case 'interactive':
      return `interactive ${rounds}`;
    case 'phases':
      return `phases ${units / 2} ${Math.ceil(rounds / 2)}`;
    case 'gamer':
      return `gamer ${units} ${quantaInTicks(policy)[0]}`;
    case 'dodge':
      return `dodge ${units}`;
  }
}

function requireTicks(value: number, least: number, what: string): void {
  if (Number.isInteger(value) && value >= least && value <= MAX_JOB_TICKS) return;
  throw new InputError(
    `${what} must be a whole number of ticks from ${least} to ${MAX_JOB_TICKS}.`,
  );
}
