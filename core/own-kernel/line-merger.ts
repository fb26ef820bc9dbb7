import type { Policy } from '../policy/policy';
import { IDLE_PID, type RunEvent } from '../run/events';
import { compareLine, type PrintedLine } from './line-comparison';
import { PrintedLines } from './printed-lines';

/** What only the printed lines can tell: nothing, each tick's queue, or its process as well. */
export type TakenFromLines = 'nothing' | 'queue' | 'process';

type Tick = RunEvent & { kind: 'tick' };

/**
 * Sets the kernel's printed lines beside what was seen from outside: it reports where they differ,
 * and fills in what was not seen. A line comes after the slice that it describes, so events that
 * it may change are held back until the kernel has dealt with that tick.
 */
export class LineMerger {
  private readonly lines: PrintedLines;
  private readonly names = new Map<number, string>();
  private readonly queues = new Map<number, number | null>();
  private readonly told = new Set<string>();
  private held: RunEvent[] = [];
  private releasedUntil = 0;
  /** The tick that the kernel is dealing with, until a line has claimed it. */
  private tick: Tick | null = null;
  private lastLinedTick = -Infinity;

  constructor(
    private readonly policy: Policy,
    private readonly taken: TakenFromLines,
  ) {
    this.lines = new PrintedLines(policy);
  }

  /** Gives the events that are now final. */
  add(event: RunEvent): RunEvent[] {
    const released: RunEvent[] = [];
    if (event.kind === 'run' || event.kind === 'tick') this.read(this.lines.flush(), event.at);
    if (event.kind === 'run') {
      this.tick = null;
      released.push(...this.release());
    }
    const filled = this.follow(event);
    this.held.push(filled);
    if (filled.kind === 'tick') this.tick = filled;
    if (event.kind === 'console') this.read(this.lines.add(event.text), event.at);
    if (event.kind === 'failure' || !this.mayChange()) released.push(...this.release());
    return released;
  }

  private mayChange(): boolean {
    if (this.taken === 'nothing') return false;
    const [first] = this.held;
    if (this.tick || first?.kind !== 'run') return this.tick !== null;
    return this.taken === 'queue' ? first.pid !== IDLE_PID : first.at === this.lastLinedTick;
  }

  private release(): RunEvent[] {
    this.releasedUntil = this.held.at(-1)?.at ?? this.releasedUntil;
    return this.held.splice(0);
  }

  private follow(event: RunEvent): RunEvent {
    if (event.kind === 'spawn' || event.kind === 'rename') this.names.set(event.pid, event.name);
    if (event.kind === 'exit') for (const map of [this.names, this.queues]) map.delete(event.pid);
    if (this.taken === 'nothing' || !('queue' in event)) return event;
    return { ...event, queue: this.queues.get(event.pid) ?? null };
  }

  private read(lines: PrintedLine[], at: number): void {
    for (const line of lines) {
      const { tick } = this;
      this.tick = null;
      if (tick && this.taken === 'process' && line.pid !== IDLE_PID) tick.pid = line.pid;
      if (tick && this.taken !== 'nothing' && tick.pid === line.pid) this.fillIn(tick, line);
      if (this.taken === 'process' && tick) continue;

      const truth = tick && { ...tick, name: this.names.get(tick.pid) ?? '?' };
      const notice = compareLine(line, truth, this.policy);
      if (!notice || this.told.has(notice.topic)) continue;
      this.told.add(notice.topic);
      this.held.push({ ...notice, at });
    }
  }

  /** Rewrites the slice that the tick ended, as the line tells of it. */
  private fillIn(tick: Tick, { pid, name, queue }: PrintedLine): void {
    if (pid === IDLE_PID) return;
    const run = this.held[0]?.kind === 'run' ? this.held.shift() : undefined;
    const at = run?.at ?? Math.max(this.releasedUntil, tick.at - 1);
    const start: RunEvent[] = [];
    if (!this.names.has(pid)) start.push(this.follow({ kind: 'spawn', pid, parent: 0, name, at }));
    if (this.queues.get(pid) !== queue) {
      start.push({ kind: 'queue', pid, queue, left: null, cause: 'seen', front: false, at });
    }
    this.held.unshift(...start, { kind: 'run', pid, queue, left: null, at });
    this.queues.set(pid, queue);
    tick.queue = queue;
    this.lastLinedTick = tick.at;
  }
}
