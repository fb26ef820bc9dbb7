import { quantaInTicks, type Policy } from '../policy/policy';
import { IDLE_PID, type QueueCause, type RunEvent } from '../run/events';
import type { LogTick } from './ticks';

export interface LogSchedule {
  ticks: readonly LogTick[];
  runStarts: readonly number[];
  /** The index of each tick that follows a boost, or `null` to mark each return to the top queue. */
  boosts: readonly number[] | null;
}

interface Job {
  queue: number;
  used: number;
  /** The index of its next tick. */
  next: number;
}

/**
 * A log as the events of a run. The nth tick is at time n, with its line. Who ran where is the
 * log's own word. Where the others waited is inferred, from their next lines where those tell.
 */
export function* logEvents(text: string, policy: Policy, log: LogSchedule): Generator<RunEvent> {
  const { ticks } = log;
  const lines = text.split(/(?<=\n)/);
  const quanta = quantaInTicks(policy);
  const following = nextTicks(log);
  const promotes = policy.promoteAfter !== undefined && quanta.length > 1;
  const boosts = log.boosts ?? (promotes && policy.boostMs === null ? [] : rises(ticks, following));
  const jobs = new Map<number, Job>();
  let [printed, nextBoost] = [0, 0];

  const left = ({ queue, used }: Job): number => Math.max(1, (quanta[queue - 1] ?? 1) - used);
  function move(pid: number, job: Job, queue: number, cause: QueueCause, at: number): RunEvent {
    Object.assign(job, { queue, used: 0 });
    return { kind: 'queue', pid, queue, left: left(job), cause, front: false, at };
  }
  function* print(untilLine: number, at: number): Generator<RunEvent> {
    if (untilLine <= printed) return;
    yield { kind: 'console', text: lines.slice(printed, (printed = untilLine)).join(''), at };
  }

  yield* print((ticks[0]?.line ?? 1) - 1, 0);
  for (const [index, { pid, name, queue, line }] of ticks.entries()) {
    let job = jobs.get(pid);
    if (!job) {
      jobs.set(pid, (job = { queue, used: 0, next: index }));
      yield { kind: 'spawn', pid, parent: 0, name, at: index };
      yield move(pid, job, queue, 'new', index);
    } else if (job.queue !== queue) yield move(pid, job, queue, 'seen', index);
    yield { kind: 'run', pid, queue, left: left(job), at: index };

    const at = index + 1;
    yield { kind: 'tick', tick: at, pid, queue, at };
    yield* print(line, at);
    job.next = following[index] ?? Infinity;
    const boostGap = boosts[nextBoost] ?? Infinity;
    const used = ++job.used;
    const goesOn = job.next === at && ticks[at]?.queue === queue;
    if (job.next === Infinity) {
      jobs.delete(pid);
      yield { kind: 'exit', pid, at };
    } else if (job.next < boostGap && (ticks[job.next]?.queue ?? 0) > queue) {
      yield move(pid, job, ticks[job.next]?.queue ?? queue, 'demoted', at);
    } else if (
      promotes &&
      job.next < boostGap &&
      queue === quanta.length &&
      ticks[job.next]?.queue === 1
    ) {
      yield move(pid, job, 1, 'promoted', at);
    } else if (used >= (quanta[queue - 1] ?? 1) && (!goesOn || queue === quanta.length)) {
      const below = job.next >= boostGap && queue < quanta.length;
      const cause = below ? 'demoted' : queue === quanta.length ? 'rotated' : 'seen';
      yield move(pid, job, below ? queue + 1 : queue, cause, at);
    }
    if (boostGap === at) {
      nextBoost++;
      yield { kind: 'boost', at };
      for (const [other, waiting] of [...jobs].sort((a, b) => a[1].next - b[1].next)) {
        yield move(other, waiting, 1, 'boosted', at);
      }
    }
  }
  yield { kind: 'run', pid: IDLE_PID, queue: null, left: null, at: ticks.length };
  // Later than the last tick, so that these lines are not taken for its own.
  yield* print(text === '' ? 0 : lines.length, ticks.length + 0.01);
}

/** For each tick, the next one of the same process in the same run. */
function nextTicks({ ticks, runStarts }: LogSchedule): number[] {
  const starts = new Set(runStarts);
  const following = ticks.map(() => Infinity);
  const latest = new Map<number, number>();
  ticks.forEach(({ pid }, index) => {
    if (starts.has(index)) latest.clear();
    const previous = latest.get(pid);
    if (previous !== undefined) following[previous] = index;
    latest.set(pid, index);
  });
  return following;
}

function rises(ticks: readonly LogTick[], following: readonly number[]): number[] {
  const previous = new Map(following.map((next, index) => [next, index]));
  const found: number[] = [];
  ticks.forEach(({ queue }, index) => {
    const own = previous.get(index);
    if (queue !== 1 || own === undefined || ticks[index - 1]?.queue === 1) return;
    // When a job ends, one that the last boost moved up may simply have its turn at last.
    const overdue = following[index - 1] === Infinity && own < (found.at(-1) ?? 0);
    if (!overdue) found.push(index);
  });
  return found;
}
