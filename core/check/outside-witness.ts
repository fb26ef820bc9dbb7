import { Between } from '../log/read-log';
import type { LogTick, LogTicks } from '../log/ticks';
import { IDLE_PID } from '../run/events';
import type { Recording } from '../run/recording';
import { QueueState } from '../schedule/queue-state';
import { firstIndexWhere } from '../sorted';
import type { Witness } from './check-log';
import type { Evidence } from './conclude';
import { locate, Sightings, type TimedBreach } from './sightings';

/**
 * Adds what was seen of a user's kernel from outside to what its lines say. It relies on process
 * states alone, never on the queue field, which may have been guessed wrongly.
 */
export class OutsideWitness implements Witness {
  readonly countsTicks: boolean;
  private ticks: readonly LogTick[] = [];

  constructor(private readonly recording: Recording) {
    this.countsTicks = recording.source.evidence !== 'lines';
  }

  timeOf(line: number): number {
    return this.recording.transcript.lines[line - 1]?.at ?? 0;
  }

  annotate({ ticks, dialect }: LogTicks): ReadonlyMap<number, number> {
    if (!this.countsTicks || dialect.style === 'quantum') return new Map();
    this.ticks = ticks;
    ticks.forEach((tick, index) => {
      const previous = ticks[index - 1];
      if (previous) tick.unseen = Math.max(0, this.tickOf(tick) - this.tickOf(previous) - 1);
    });
    return this.findLives(ticks);
  }

  addTo(evidence: Evidence): Evidence {
    if (!this.countsTicks) return evidence;
    const { breach, switchesSeen } = this.watch();
    const shown = new Set(evidence.shown);
    if (switchesSeen) shown.add('runnable');
    const finding = breach && locate(breach, this.recording);
    const isFirst = finding && finding.at < (evidence.finding?.at ?? Infinity);
    return { ...evidence, shown, finding: isFirst ? finding : evidence.finding };
  }

  private tickOf({ line }: LogTick): number {
    return Math.floor(this.timeOf(line));
  }

  /** A job that prints no more is still waiting until it is seen to sleep or end. */
  private findLives(ticks: readonly LogTick[]): Map<number, number> {
    const indexAt = (at: number): number =>
      firstIndexWhere(ticks, (tick) => this.tickOf(tick) >= Math.floor(at));
    const firstLines = new Map(ticks.toReversed().map((tick) => [tick.pid, this.tickOf(tick)]));
    const lastLines = new Map(ticks.map((tick) => [tick.pid, this.tickOf(tick)]));
    const { events, schedule } = this.recording;
    const ends = new Map<number, number>();
    for (const event of events) {
      if (event.kind !== 'sleep' && event.kind !== 'exit') continue;
      const { pid, at } = event;
      if (at >= (lastLines.get(pid) ?? Infinity)) ends.set(pid, ends.get(pid) ?? at);
      else if (at >= (firstLines.get(pid) ?? Infinity)) {
        // This spin does sleep, so hindsight must not reach across.
        for (const tick of ticks.slice(indexAt(at), indexAt(at) + 2)) tick.between = Between.Break;
      }
    }
    const watched = [...lastLines.keys()].filter((pid) => schedule.processes.has(pid));
    return new Map(watched.map((pid) => [pid, indexAt(ends.get(pid) ?? schedule.end) - 1]));
  }

  private watch(): { breach: TimedBreach | null; switchesSeen: boolean } {
    const queues = new QueueState();
    const sightings = new Sightings(queues, this.recording.policy);
    const turnStarts = this.turnsBelowTheTop();
    /** Spins that have never been charged, and so are in the top queue, and since when. */
    const untouched = new Map<number, number>();
    const charged = new Set<number>();
    let switchesSeen = false;
    for (const event of this.recording.events) {
      sightings.at = event.at;
      if (event.kind === 'run' && event.pid !== IDLE_PID) {
        if (queues.process(event.pid)?.asleep) {
          return { breach: sightings.sleeperRan(event.pid), switchesSeen };
        }
        switchesSeen ||= !Number.isInteger(event.at);
      } else if (event.kind === 'tick') {
        charged.add(event.pid);
        untouched.delete(event.pid);
        const queue = turnStarts.get(event.tick);
        const [pid] = [...untouched].find(([, since]) => since < event.at - 1) ?? [];
        const [ran, waiting] = [queues.process(event.pid), queues.process(pid ?? IDLE_PID)];
        if (queue && ran && waiting) {
          sightings.at = event.at - 1;
          const breach = sightings.passedOver({ ...ran, queue }, { ...waiting, queue: 1 });
          return { breach, switchesSeen };
        }
      } else if (event.kind === 'rename' || event.kind === 'spawn') {
        if (event.name === 'spin' && !charged.has(event.pid)) untouched.set(event.pid, event.at);
      } else if (event.kind === 'sleep' || event.kind === 'exit') untouched.delete(event.pid);
      queues.add(event);
    }
    return { breach: null, switchesSeen };
  }

  /** The queue of each tick that certainly began a turn below the top queue. */
  private turnsBelowTheTop(): Map<number, number> {
    const starts = new Map<number, number>();
    this.ticks.forEach((tick, index) => {
      const previous = this.ticks[index - 1];
      const continues = previous?.pid === tick.pid && previous.queue === tick.queue;
      if (previous && !continues && tick.unseen === 0 && tick.queue > 1) {
        starts.set(this.tickOf(tick), tick.queue);
      }
    });
    return starts;
  }
}
