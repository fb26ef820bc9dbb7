import { IDLE_PID, type QueueCause, type RunEvent } from '../run/events';

export interface Move {
  pid: number;
  queue: number | null;
}

/** What changes in the queues once an event is past. */
export interface Moves {
  moves: Move[];
  /** Without it, the moves themselves tell. */
  isBoost?: boolean;
}

export type MovesAfter = (event: RunEvent, index: number) => Moves | undefined;

/** Writes queues and boosts into the events of a kernel that reported neither. */
export class Placer {
  private readonly queues = new Map<number, number | null>();
  private readonly states = new Map<number, 'queue' | 'sleep'>();
  private readonly pending: Moves = { moves: [] };
  private running = IDLE_PID;
  /** The process that the last tick charged, until the next has the CPU. */
  private charged: number | null = null;

  /** `promotesFrom` is the last queue, under a policy in which a process leaves it by itself. */
  constructor(
    private readonly movesAfter: MovesAfter,
    private readonly promotesFrom: number | null,
  ) {}

  place(event: RunEvent, index: number): RunEvent[] {
    // One look at memory gives a row of values, and only the whole row shows a boost.
    const placed =
      event.kind === 'values' || event.kind === 'fields'
        ? []
        : [...this.flush(event), this.withQueue(event)];
    const { moves = [], isBoost } = this.movesAfter(event, index) ?? {};
    this.pending.moves.push(...moves);
    this.pending.isBoost ||= isBoost;
    return placed;
  }

  private withQueue(event: RunEvent): RunEvent {
    if (event.kind === 'queue' || event.kind === 'sleep') this.states.set(event.pid, event.kind);
    if (event.kind === 'run') [this.running, this.charged] = [event.pid, null];
    if (event.kind === 'tick') this.charged = event.pid;
    if (event.kind === 'exit') for (const map of [this.states, this.queues]) map.delete(event.pid);
    return 'queue' in event ? { ...event, queue: this.queues.get(event.pid) ?? null } : event;
  }

  private flush(next: RunEvent): RunEvent[] {
    const { pending, queues } = this;
    const latest = new Map(pending.moves.splice(0).map(({ pid, queue }) => [pid, queue]));
    const moves = [...latest].flatMap(([pid, queue]) => {
      const from = queues.get(pid) ?? null;
      queues.set(pid, queue);
      return from === queue || !this.states.has(pid) ? [] : { pid, from, queue };
    });
    const isBoost = pending.isBoost ?? this.looksLikeBoost(moves);
    pending.isBoost = undefined;
    // What follows a tick belongs to it, and is stamped with it until the next pick.
    const { at } = next;
    const events: RunEvent[] = isBoost ? [{ kind: 'boost', at }] : [];
    for (const { pid, from, queue } of moves) {
      const place = { pid, queue, left: null, at };
      const cause = isBoost && (queue ?? 0) < (from ?? 0) ? 'boosted' : this.causeOf(from, queue);
      const asleep = this.states.get(pid) === 'sleep';
      events.push(
        asleep ? { kind: 'sleep', ...place } : { kind: 'queue', ...place, cause, front: false },
      );
      const goesOn = !asleep && pid === this.running && next.kind === 'tick';
      if (goesOn) events.push({ kind: 'run', ...place });
    }
    return events;
  }

  /**
   * A waiting process rose to the top queue, or anyone did and nobody who waits stayed behind. The
   * one that just ran may be a queue lower, as a kernel may boost first and charge the tick after.
   */
  private looksLikeBoost(moves: (Move & { from: number | null })[]): boolean {
    const isAtTop = (pid: number): boolean =>
      (this.queues.get(pid) ?? 1) <= (pid === this.charged ? 2 : 1);
    const risers = moves.filter(
      ({ pid, from, queue }) => (from ?? 0) > (queue ?? Infinity) && isAtTop(pid),
    );
    const promoted = risers.every(
      ({ pid, from }) => from === this.promotesFrom && pid === this.charged,
    );
    const waited = risers.some(
      ({ pid }) => pid !== this.charged && this.states.get(pid) === 'queue',
    );
    const allAtTop = [...this.states].every(([pid, state]) => state === 'sleep' || isAtTop(pid));
    return !promoted && (waited || allAtTop);
  }

  private causeOf(from: number | null, queue: number | null): QueueCause {
    if (from === null || queue === null) return 'seen';
    if (queue > from) return 'demoted';
    return from === this.promotesFrom && queue === 1 ? 'promoted' : 'seen';
  }
}
