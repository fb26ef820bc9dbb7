import type { Policy } from '../policy/policy';
import { QueueState } from '../schedule/queue-state';
import { Schedule } from '../schedule/schedule';
import { firstIndexWhere } from '../sorted';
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
  /** The notices that stand, by topic. */
  readonly notices = new Map<string, string>();
  consoleLength = 0;
  private past = { state: new QueueState(), folded: 0 };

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
      } else if (event.kind === 'notice') {
        if (event.message === '') this.notices.delete(event.topic);
        else this.notices.set(event.topic, event.message);
      } else if (event.kind === 'failure') {
        this.failure = { reason: event.reason, message: event.message, details: event.details };
      }
    }
  }

  /** The queues as they stood after everything up to and including time `at`. */
  queuesAt(at: number): QueueState {
    const wanted = this.countUntil(at);
    // Callers mostly move forwards, so the fold goes on from where it last stopped.
    if (wanted < this.past.folded) this.past = { state: new QueueState(), folded: 0 };
    for (const event of this.events.slice(this.past.folded, wanted)) this.past.state.add(event);
    this.past.folded = wanted;
    return this.past.state.copy();
  }

  /** How many events there are up to and including time `at`. */
  countUntil(at: number): number {
    return firstIndexWhere(this.events, (event) => event.at > at);
  }

  /** The tick from which the views count time: the one just before the first command. */
  get origin(): number {
    return Math.floor(this.commands[0]?.at ?? 0);
  }
}
