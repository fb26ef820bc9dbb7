import { InputError } from '../input-error';
import { MAX_QUEUES, quantaInTicks, type Policy } from '../policy/policy';
import { dialectOf, msOf, type Dialect } from './dialect';
import { Between, type Log, type LogRecord } from './read-log';
import { numberOfLabel, queueOfLabel } from './tick-line';

export const MAX_LOG_TICKS = 2_000_000;

/** One tick charged to a process that never sleeps. */
export interface LogTick {
  pid: number;
  name: string;
  /** From 1. It may lie below the policy's last queue. */
  queue: number;
  line: number;
  /** Whether the same record stands for the tick before as well. */
  joined: boolean;
  /** How many ticks just before this one are known to have gone to something else. */
  unseen: number;
  between: Between;
}

export interface LogTicks {
  ticks: LogTick[];
  dialect: Dialect;
  /** Whether the queues' names or the tick's length are not the policy's. */
  foreign: boolean;
  /** The queues' names as printed, in order of first appearance. */
  labels: string[];
  damaged: number[];
  notes: string[];
}

const SLEEPERS = new Set(['init', 'sh', 'interactive', 'phases', 'gamer', 'dodge', 'sleep']);
const SHELL_PID = 2;
const MOST_SHELL_TICKS = 6;

/** Turns records into ticks of the policy. The log must have a record. */
export function ticksOf(log: Log, policy: Policy): LogTicks {
  const notes: string[] = [];
  const records = withoutSummaries(log.records, notes);
  const isJob = jobTest(records, notes);
  const dialect = dialectOf(records, policy);
  const { queues, strays, foreign } = queuesOf(records, policy);
  const quanta = quantaInTicks(policy);
  const ticks: LogTick[] = [];
  const damaged = [...log.damaged];
  let unseen = 0;
  let between: Between = Between.Nothing;
  for (const record of records) {
    const { pid, name, line } = record;
    const queue = queues.get(record.label) ?? 1;
    const shown = dialect.style === 'quantum' ? msOf(record, policy) / dialect.tickMs : 1;
    // One tick too many is as wrong as a million.
    const length = Math.max(1, Math.min(shown, (quanta[queue - 1] ?? 0) + 1));
    if (record.between > between) between = record.between;
    if (strays.has(record.label)) {
      damaged.push(line);
      between = Between.Break;
    } else if (!isJob(record)) {
      unseen += length;
    } else {
      if (ticks.length + length > MAX_LOG_TICKS) {
        throw new InputError(`The log is too long: it may show up to ${MAX_LOG_TICKS} ticks.`);
      }
      for (let part = 0; part < length; part++) {
        ticks.push({ pid, name, queue, line, joined: part > 0, unseen, between });
        unseen = 0;
        between = Between.Nothing;
      }
    }
  }
  return {
    ticks,
    dialect,
    foreign: foreign || dialect.tickMs !== policy.tickMs,
    labels: [...queues.keys()],
    damaged: damaged.sort((a, b) => a - b),
    notes,
  };
}

/** Some kernels print a line at every tick and another at the end of every quantum. */
function withoutSummaries(records: LogRecord[], notes: string[]): LogRecord[] {
  if (!records.some((record) => record.full)) return records;
  const plain = records.filter((record) => !record.full);
  if (plain.length * 2 < records.length) return records;
  notes.push('Lines about a full quantum repeat what the tick lines say, and were left out.');
  return plain;
}

/** Hindsight holds only for a process that never sleeps, so only those are judged. */
function jobTest(records: LogRecord[], notes: string[]): (record: LogRecord) => boolean {
  const names = [...new Set(records.map((record) => record.name))];
  const spins = names.filter((name) => /spin/i.test(name));
  const jobs = new Set(spins.length > 0 ? spins : names.filter((name) => !SLEEPERS.has(name)));
  const others = names.filter((name) => !jobs.has(name));
  if (others.length > 0) {
    notes.push(`Lines for ${listed(others)} count as time only: such a program may sleep.`);
  }
  if (spins.length === 0 && jobs.size > 0) {
    notes.push(`Lines for ${listed([...jobs])} were judged like spin's: as never sleeping.`);
  }
  const early = records.filter((record) => record.pid <= SHELL_PID && jobs.has(record.name));
  const misnamed =
    early.length > 0 &&
    early.length <= Math.min(MOST_SHELL_TICKS, records.length / 8) &&
    !records.some((record) => record.pid === SHELL_PID + 1);
  if (misnamed) {
    notes.push(
      `Line ${early[0]?.line} calls pid ${early[0]?.pid} spin, but pids 1 and 2 are init and the ` +
        'shell. Print the line only for a process whose name is spin.',
    );
  }
  return (record) => jobs.has(record.name) && !(misnamed && record.pid <= SHELL_PID);
}

function listed(names: string[]): string {
  return names.slice(0, 5).join(', ') + (names.length > 5 ? ' and others' : '');
}

interface QueueMap {
  queues: Map<string, number>;
  /** Labels that are cut off or mistyped in a log that is otherwise sound. */
  strays: Set<string>;
  foreign: boolean;
}

function queuesOf(records: LogRecord[], policy: Policy): QueueMap {
  const counts = new Map<string, number>();
  for (const { label } of records) counts.set(label, (counts.get(label) ?? 0) + 1);
  const firstNumber = numberOfLabel(policy.names[0] ?? '');
  const queues = new Map<string, number>();
  const strays = new Set<string>();
  let foreign = false;
  for (const [label, count] of counts) {
    const number = numberOfLabel(label);
    const below = number !== null && firstNumber !== null && number - firstNumber + 1;
    const queue = queueOfLabel(policy, label) ?? (below && below > 0 ? below : null);
    if (queue !== null) queues.set(label, queue);
    else if (number === null && count === 1 && records.length > MAX_QUEUES) strays.add(label);
    else foreign = true;
  }
  // A log that counts from 1, read under a policy that counts from 0, never shows the top queue.
  if (firstNumber === 0 && ![...queues.values()].includes(1)) foreign = true;
  const labels = [...counts.keys()].filter((label) => !strays.has(label));
  return { queues: foreign ? guessQueues(labels) : queues, strays, foreign };
}

/** A process goes down one queue at a time, so queues first appear from the top down. */
function guessQueues(labels: string[]): Map<string, number> {
  return new Map(labels.map((label, index) => [label, Math.min(index + 1, MAX_QUEUES)]));
}
