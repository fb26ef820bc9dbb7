import type { QueueState } from '../schedule/queue-state';
import type { Happening, RunEvent } from './events';
import { Recording } from './recording';

export interface HistoryLimits {
  events: number;
  consoleLength: number;
  consoleLines: number;
}

export const HISTORY_LIMITS: HistoryLimits = {
  events: 500_000,
  consoleLength: 8_000_000,
  consoleLines: 200_000,
};

/** The topic of the notice that marks a recording whose start is gone. */
export const HISTORY_TOPIC = 'history';

/** The recording itself while it is within the limits, and after that its newer half. */
export function withinLimits(recording: Recording, limits = HISTORY_LIMITS): Recording {
  const { seen: events, consoleLength, transcript } = recording;
  const fits =
    events.length <= limits.events &&
    consoleLength <= limits.consoleLength &&
    transcript.lines.length <= limits.consoleLines;
  if (fits) return recording;

  const cut = Math.floor(events[startOfNewerHalf(events, limits)]?.at ?? 0);
  const message = `This run is too long to keep whole. What happened in the first ${cut.toLocaleString('en')} ticks after boot has been dropped.`;
  const [firstCommand] = recording.commands;
  const opening: Happening[] = [
    ...fieldsAt(cut, recording),
    ...restate(recording.queuesAt(cut), recording),
    ...[...recording.notices].map(([topic, text]) => notice(topic, text)),
    notice(HISTORY_TOPIC, message),
  ];
  const kept = new Recording(recording.source, recording.policy, [
    // The first command stays, because the views count time from it.
    ...(firstCommand && firstCommand.at <= cut
      ? [{ kind: 'command', ...firstCommand } as const]
      : []),
    ...opening.map((happening) => ({ ...happening, at: cut })),
    ...events.filter((event) => event.at > cut && !isHistoryNotice(event)),
  ]);
  kept.colours = recording.colours;
  return kept;
}

function startOfNewerHalf(events: RunEvent[], limits: HistoryLimits): number {
  const earliest = Math.max(0, events.length - limits.events / 2);
  let length = 0;
  let lines = 0;
  for (let index = events.length - 1; index > earliest; index--) {
    const event = events[index];
    if (event?.kind !== 'console') continue;
    length += event.text.length;
    lines += event.text.split('\n').length - 1;
    if (length > limits.consoleLength / 2 || lines > limits.consoleLines / 2) return index;
  }
  return earliest;
}

/** The fields of a watched kernel, with the values that the living had at that time. */
function fieldsAt(cut: number, { seen }: Recording): Happening[] {
  const latest = new Map<number, Map<number, number | null>>();
  for (const event of seen) {
    if (event.at > cut) break;
    if (event.kind === 'exit') latest.delete(event.pid);
    if (event.kind !== 'values') continue;
    latest.set(event.pid, new Map([...(latest.get(event.pid) ?? []), ...event.values]));
  }
  return [
    ...seen.filter((event) => event.kind === 'fields' && event.at <= cut),
    ...[...latest].map(([pid, values]): Happening => ({
      kind: 'values',
      pid,
      values: [...values],
    })),
  ];
}

/** Happenings that rebuild a state of the queues from nothing. */
function restate(state: QueueState, { schedule }: Recording): Happening[] {
  const running = state.process(state.running);
  return [
    ...state.processes.flatMap(({ pid, name, queue, left, asleep }): Happening[] => [
      { kind: 'spawn', pid, name, parent: schedule.processes.get(pid)?.parent ?? 0 },
      asleep
        ? { kind: 'sleep', pid, queue, left }
        : { kind: 'queue', pid, queue, left, cause: 'seen', front: false },
    ]),
    { kind: 'run', pid: state.running, queue: running?.queue ?? null, left: running?.left ?? null },
  ];
}

function notice(topic: string, message: string): Happening {
  return { kind: 'notice', topic, message };
}

function isHistoryNotice(event: RunEvent): boolean {
  return event.kind === 'notice' && event.topic === HISTORY_TOPIC;
}
