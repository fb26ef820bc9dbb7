import { boostInTicks, quantaInTicks, queueName, type Policy } from '../policy/policy';
import { IDLE_PID, type RunEvent } from '../run/events';
import { QueueState, type LiveProcess } from '../schedule/queue-state';
import { count } from '../text/plural';
import { BoostOrders, READINGS } from './readings';
import { Sightings, type TimedBreach } from './sightings';
import type { Rule } from './verdict';

type Event<Kind> = RunEvent & { kind: Kind };

/** A timer interrupt, from its tick until the next pick. */
interface Interrupt {
  pid: number;
  queue: number;
  /** Where the kernel sent the process because its quantum had ended. */
  movedTo: number | null;
  /** Everyone as a boost found them. */
  beforeBoost: LiveProcess[] | null;
}

/**
 * Judges a kernel that reports every move, so that nothing has to be guessed. It believes where the
 * kernel says a process is, but counts each quantum and the boost period itself.
 */
export class EventAudit {
  readonly shown = new Set<Rule>();
  breach: TimedBreach | null = null;

  private readonly queues = new QueueState();
  private readonly sightings: Sightings;
  private readonly quanta: number[];
  private readonly seen = new Set<keyof typeof READINGS>();
  private readonly orders = new BoostOrders();
  private readonly used = new Map<number, number>();
  /** Those whom the last boost left with their old quantum. */
  private readonly stale = new Set<number>();
  private readonly timed = new Set<number>();
  private interrupt: Interrupt | null = null;
  /** The process that is in the middle of its turn. */
  private turn = IDLE_PID;
  private lastBoost: number | null = null;
  private boostlessSince = 0;

  /** Up to `resumeAt`, events only restate a run whose start has been dropped. */
  constructor(
    private readonly policy: Policy,
    private readonly resumeAt = -1,
  ) {
    this.quanta = quantaInTicks(policy);
    this.sightings = new Sightings(this.queues, policy);
  }

  get readings(): string[] {
    return [...this.orders.readings, ...[...this.seen].map((reading) => READINGS[reading])];
  }

  add(event: RunEvent): void {
    if (this.breach) return;
    if (event.at <= this.resumeAt) return this.restate(event);
    const { sightings } = this;
    sightings.at = event.at;
    if (event.kind === 'queue') this.breach = this.join(event);
    else if (event.kind === 'run') this.breach = this.settle() ?? this.pick(event.pid);
    else if (event.kind === 'tick') this.charge(event);
    else if (event.kind === 'boost' && this.interrupt) {
      const order = this.queues.processes.toSorted((a, b) => (a.queue ?? 0) - (b.queue ?? 0));
      this.interrupt.beforeBoost = order.map((process) => ({ ...process }));
    } else if (event.kind === 'sleep' || event.kind === 'exit') {
      if (event.pid === this.turn) this.turn = IDLE_PID;
      if (event.kind === 'exit') this.used.delete(event.pid);
    }
    this.queues.add(event.kind === 'queue' ? this.asTheRulesPlace(event) : event);
  }

  private restate(event: RunEvent): void {
    this.queues.add(event);
    this.turn = this.queues.running;
    this.boostlessSince = event.at;
    if ('left' in event) this.used.set(event.pid, this.quantum(event.queue) - (event.left ?? 0));
  }

  /** A wrong place is found when it matters, at the pick. Only the last queue may be entered anywhere. */
  private asTheRulesPlace(event: Event<'queue'>): RunEvent {
    const toBack =
      event.cause === 'rotated' ||
      (event.cause === 'demoted' && event.queue !== this.quanta.length);
    return toBack ? { ...event, front: false } : event;
  }

  private join({ pid, queue, left, cause, front }: Event<'queue'>): TimedBreach | null {
    if (cause === 'demoted' || cause === 'rotated') {
      if (this.interrupt?.pid === pid) this.interrupt.movedTo = queue;
    } else if (cause === 'woke' && this.used.get(pid)) {
      const fresh = left === this.quantum(queue);
      this.seen.add(fresh ? 'fresh' : 'keep');
      if (fresh) this.used.delete(pid);
    } else if (cause === 'new') {
      const [ahead] = this.queues.members(1);
      if (queue !== 1 || (ahead && front)) return this.sightings.badEntry(pid, queue, ahead);
      if (ahead) this.shown.add('entry');
    }
    return null;
  }

  private charge({ pid, queue }: Event<'tick'>): void {
    if (pid !== IDLE_PID) this.used.set(pid, (this.used.get(pid) ?? 0) + 1);
    this.interrupt = { pid, queue: queue ?? 0, movedTo: null, beforeBoost: null };
  }

  private settle(): TimedBreach | null {
    const { interrupt } = this;
    if (!interrupt) return null;
    this.interrupt = null;
    const { pid, beforeBoost } = interrupt;
    const breach = pid === IDLE_PID ? null : this.settleQuantum(interrupt);
    return breach ?? (beforeBoost ? this.settleBoost(beforeBoost) : this.settleNoBoost());
  }

  private settleQuantum({ pid, queue, movedTo, beforeBoost }: Interrupt): TimedBreach | null {
    const used = this.used.get(pid) ?? 0;
    const ended = used >= this.quantum(queue);
    if (movedTo === null && (!ended || beforeBoost)) return null;
    if (movedTo === null || !ended) {
      return this.sightings.wrongLength(pid, queue, used, this.stale.has(pid));
    }
    const below = Math.min(queue + 1, this.quanta.length);
    if (movedTo !== below) return this.sightings.wrongDemotion(pid, queue, movedTo, below);
    this.shown.add('quantum');
    if (below > queue) this.shown.add('demotion');
    if (this.timed.add(queue).size === this.quanta.length) this.shown.add('queues');
    this.used.delete(pid);
    this.stale.delete(pid);
    this.turn = IDLE_PID;
    return null;
  }

  /** A boost at the wrong time is let pass while it moves nobody. */
  private settleBoost(before: LiveProcess[]): TimedBreach | null {
    const { tick, processes } = this.queues;
    const period = boostInTicks(this.policy);
    const matters = before.some(({ queue }) => queue !== 1);
    const since = tick - (this.lastBoost ?? -Infinity);
    if (matters && (period === null || since < period)) {
      const when = period === null ? '' : ` only ${count(since, 'tick')} after the last one`;
      return this.sightings.mistimedBoost(`there was a boost${when}.`);
    }
    const missed = processes.find(({ queue }) => queue !== 1);
    if (missed) return this.sightings.leftBehind(missed);
    if (matters) this.shown.add('boost');
    if (this.turn !== IDLE_PID) this.seen.add('cuts');
    this.orders.add(
      before.flatMap(({ pid, queue, asleep }) => (asleep ? [] : { pid, level: (queue ?? 1) - 1 })),
      this.queues.members(1).map(({ pid }) => pid),
    );
    this.stale.clear();
    for (const { pid, queue, left } of before) {
      const kept = this.queues.process(pid)?.left === left && left !== this.quantum(1);
      if (kept && (queue !== 1 || this.used.has(pid))) this.stale.add(pid);
    }
    this.used.clear();
    this.turn = IDLE_PID;
    this.lastBoost = this.boostlessSince = tick;
    return null;
  }

  private settleNoBoost(): TimedBreach | null {
    const { tick } = this.queues;
    const period = boostInTicks(this.policy);
    if (period === null || tick - this.boostlessSince < period) return null;
    this.boostlessSince = tick;
    const low = this.queues.processes.find(({ queue }) => queue !== 1);
    if (!low) return null;
    const where = `pid ${low.pid} is still in ${queueName(this.policy, low.queue ?? 0)}`;
    return this.sightings.mistimedBoost(`${where} after ${count(period, 'tick')} with no boost.`);
  }

  private pick(pid: number): TimedBreach | null {
    const { queues, sightings } = this;
    const process = queues.process(pid);
    if (pid === IDLE_PID) return sightings.idleWithWork();
    if (!process || process.asleep) return sightings.sleeperRan(pid);
    const queue = process.queue ?? 0;
    const waiting = queues.processes.filter(({ asleep }) => !asleep);
    const higher = waiting.find((other) => (other.queue ?? 0) < queue);
    if (pid === this.turn) {
      if (higher) this.seen.add('finishes');
      return null;
    }
    const holder = queues.process(this.turn);
    if (holder && (holder.queue ?? 0) <= queue) return sightings.turnTaken(process, holder);
    if (higher) return sightings.passedOver(process, higher);
    const [front, second] = queues.members(queue);
    if (front && front !== process) return sightings.passedOver(process, front);
    if (holder) this.seen.add('preempts');
    if (waiting.length < queues.processes.length) this.shown.add('runnable');
    if (waiting.some((other) => (other.queue ?? 0) > queue)) this.shown.add('priority');
    if (second && queue < this.quanta.length) this.shown.add('order');
    if (second && queue === this.quanta.length && this.timed.has(queue)) {
      this.shown.add('round-robin');
    }
    this.turn = pid;
    return null;
  }

  private quantum(queue: number | null): number {
    return this.quanta[(queue ?? 0) - 1] ?? 0;
  }
}
