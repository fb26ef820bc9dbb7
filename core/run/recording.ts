import type { Policy } from '../policy/policy';
import { QueueState } from '../schedule/queue-state';
import { Schedule } from '../schedule/schedule';
import type { Failure, RunEvent } from './events';
import type { Source } from './run-spec';
import { Transcript } from './transcript';

/** An event log with the folds that the views need. Live runs, saved runs and logs are all this. */
export class Recording {
  readonly events: RunEvent[] = [];
  readonly schedule = new Schedule();
  /** The queues after the last event. */
  readonly queues = new QueueState();
  readonly transcript = new Transcript();
  readonly commands: { line: string; at: number }[] = [];
  failure: Failure | null = null;
  consoleLength = 0;

  constructor(
    readonly source: Source,
    readonly policy: Policy,
    events: Iterable<RunEvent> = [],
  ) {
    this.add(events);
  }

  add(events: Iterable<RunEvent>): void {
    for (const event of events) {
      this.events.push(event);
      this.schedule.add(event);
      this.queues.add(event);
      if (event.kind === 'console') {
        this.transcript.add(event.text, event.at);
        this.consoleLength += event.text.length;
      } else if (event.kind === 'command') {
        this.commands.push({ line: event.line, at: event.at });
      } else if (event.kind === 'failure') {
        this.failure = { reason: event.reason, message: event.message, details: event.details };
      }
    }
  }

  /** The queues as they stood after everything up to and including time `at`. */
  queuesAt(at: number): QueueState {
    if (at >= this.schedule.end) return this.queues;
    const state = new QueueState();
    for (const event of this.events) {
      if (event.at > at) break;
      state.add(event);
    }
    return state;
  }
}
