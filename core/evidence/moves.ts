/** Who changes queue after which event, by each kind of reading. */
import type { Trail } from '../check/watch/spots';
import type { World } from '../check/watch/world';
import type { Moves, MovesAfter } from './placer';
import type { QueueReading } from './queue-readings';

/** Straight from the events, so that it also places those that are yet to come. */
export function movesOfField(field: number, { queueOf }: QueueReading): MovesAfter {
  return (event) => {
    if (event.kind !== 'values') return undefined;
    const [, value = null] = event.values.find(([it]) => it === field) ?? [];
    return value === null ? undefined : { moves: [{ pid: event.pid, queue: queueOf(value) }] };
  };
}

/** With `risesAreBoosts`, the first process to come back up marks a boost. */
export function movesOfChanges(
  { changes, queueOf }: QueueReading,
  risesAreBoosts: boolean,
): MovesAfter {
  const byIndex = new Map<number, Moves>();
  const latest = new Map<number, number | null>();
  let previous: number | null = null;
  for (const { index, pid, value } of changes) {
    if (value === null) continue;
    const [queue, moves] = [queueOf(value), movesAt(byIndex, index)];
    moves.moves.push({ pid, queue });
    if (risesAreBoosts) moves.isBoost = queue === 1 && (latest.get(pid) ?? 1) > 1 && previous !== 1;
    latest.set(pid, queue);
    previous = queue;
  }
  return (_, index) => byIndex.get(index);
}

/** The jobs go where the checker has them. `others` places the shell and other programs. */
export function movesOfWorld(
  { history, jobs }: World,
  isTick: (index: number) => boolean,
  others: QueueReading | null,
): MovesAfter {
  const byIndex = new Map<number, Moves>();
  const trails = new Map<number, Trail | undefined>();
  for (const [pid, spots] of jobs) trails.set(pid, spots?.[0]?.trail);
  for (const past of history) {
    if (past.kind === 'exit') trails.set(past.pid, past.trail);
    else movesAt(byIndex, past.index - 1).isBoost = true;
  }
  const knownFrom = new Map<number, number>();
  for (const [pid, latest] of trails) {
    for (let trail = latest ?? null; trail; trail = trail.before) {
      // A tick moves a job afterwards. Any other event already shows it in its new place.
      const index = trail.index - Number(!isTick(trail.index));
      movesAt(byIndex, index).moves.unshift({ pid, queue: trail.level + 1 });
      knownFrom.set(pid, index);
    }
  }
  for (const { index, pid, value } of others?.changes ?? []) {
    if (!others || value === null || index >= (knownFrom.get(pid) ?? Infinity)) continue;
    movesAt(byIndex, index).moves.push({ pid, queue: others.queueOf(value) });
  }
  return (_, index) => ({ moves: [], isBoost: false, ...byIndex.get(index) });
}

function movesAt(byIndex: Map<number, Moves>, index: number): Moves {
  const moves = byIndex.get(index) ?? { moves: [] };
  byIndex.set(index, moves);
  return moves;
}
