import { jobsOf } from '../metrics/jobs';
import type { RunEvent } from '../run/events';
import type { Recording } from '../run/recording';
import { QueueState } from '../schedule/queue-state';
import { Schedule, type Slice } from '../schedule/schedule';

/** A moment at which the scheduler chose among several, as a place in the list of events. */
export interface Pick {
  /** The index of the event that gives the CPU away. Nothing before it shows the choice. */
  index: number;
  /** The index of the first event after the turn that it began. */
  end: number;
  slice: Slice;
  /** The runnable processes, by pid, since their order in the queues is the answer. */
  candidates: { pid: number; name: string }[];
}

/**
 * A run's events with every queue filled in, and the picks that are worth a question. A turn that
 * is charged no tick and ends no job is the shell's or a job's start-up, and too brief to see.
 */
export function picksOf(recording: Recording): { events: RunEvent[]; picks: Pick[] } {
  // Without the fields, a part of these events gets the lanes that the whole run has.
  const events = recording.events.filter(({ kind }) => kind !== 'fields' && kind !== 'values');
  const jobs = new Set(jobsOf(recording).map(({ pid }) => pid));
  const [schedule, queues] = [new Schedule(), new QueueState()];
  const picks: Pick[] = [];
  let turn: Pick | undefined;
  events.forEach((event, index) => {
    schedule.add(event);
    const slice = schedule.slices.at(-1);
    if (slice && slice !== turn?.slice) {
      const ready = queues.processes.filter(({ asleep }) => !asleep);
      const candidates = ready
        .map(({ pid, name }) => ({ pid, name }))
        .sort((a, b) => a.pid - b.pid);
      turn = { index, end: index + 1, slice, candidates };
    } else if (turn && event.at <= turn.slice.end) turn.end = index + 1;
    queues.add(event);

    const counts =
      (event.kind === 'tick' || event.kind === 'exit') && event.pid === turn?.slice.pid;
    if (!turn || !counts || picks.at(-1) === turn || !jobs.has(event.pid)) return;
    if (turn.candidates.length > 1 && turn.slice.start >= recording.origin) picks.push(turn);
  });
  return { events, picks };
}
