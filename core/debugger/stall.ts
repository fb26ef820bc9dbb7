import { IDLE_PID, type Failure, type RunEvent } from '../run/events';

/** A failure in which no one line failed: the kernel went on, and only the programs did not. */
export interface Stall {
  /** When a process last ran or became runnable. It is noticed many ticks later. */
  at: number;
  timerStopped: boolean;
}

const REASONS = ['never-picked', 'no-prompt', 'stalled'];

/** Undefined unless the run ends in one. */
export function stallIn(events: readonly RunEvent[]): Stall | undefined {
  const failure = events.findLast((it) => it.kind === 'failure');
  if (!failure || !(REASONS.includes(failure.reason) || hangsNowhere(failure))) return undefined;
  const timerStopped = failure.reason === 'hang' && failure.details.length === 0;
  const last = events.findLast((it) => (timerStopped ? it.kind === 'tick' : isLife(it)));
  return { at: last?.at ?? 0, timerStopped };
}

function isLife(event: RunEvent): boolean {
  if (event.kind === 'queue') return event.cause === 'new' || event.cause === 'woke';
  return event.kind === 'run' && event.pid !== IDLE_PID;
}

function hangsNowhere({ reason, details }: Failure): boolean {
  return reason === 'hang' && !details[0]?.startsWith('in ');
}
