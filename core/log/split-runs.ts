import { quantaInTicks, type Policy } from '../policy/policy';
import { Between } from './read-log';
import type { LogTick } from './ticks';

const OPENING_TICKS = 12;

/**
 * The index of each tick that starts a new run. Pids start again after a boot, and hindsight must
 * not take the new pid 5 for the old one.
 */
export function runStarts(ticks: readonly LogTick[], policy: Policy): number[] {
  const longestQuantum = Math.max(...quantaInTicks(policy));
  const starts = [0];
  let start = 0;
  let alone = 0;
  ticks.forEach((tick, index) => {
    const opener = ticks[start];
    const reopens = tick.pid === opener?.pid && tick.queue === 1 && !tick.joined;
    const isNew =
      tick.between === Between.Break ||
      (reopens &&
        tick.between === Between.Heading &&
        (alone > 1 || repeats(ticks, start, index))) ||
      (reopens && alone > longestQuantum && repeats(ticks, start, index));
    if (isNew && index > start) starts.push((start = index));
    alone = tick.pid === ticks[index - 1]?.pid ? alone + 1 : 1;
  });
  return starts;
}

/** The runs' starts, and a cut on either side of each pid's first lines, so that they say nothing. */
export function cutsRoundLoading(
  ticks: readonly LogTick[],
  starts: readonly number[],
  loadingLines: number,
): number[] {
  const isStart = new Set(starts);
  const lines = new Map<number, number>();
  const cuts: number[] = [];
  let wasLoading = false;
  ticks.forEach(({ pid, joined }, index) => {
    if (isStart.has(index)) lines.clear();
    const seen = (lines.get(pid) ?? 0) + Number(!joined);
    lines.set(pid, seen);
    if (wasLoading || seen <= loadingLines) cuts.push(index);
    wasLoading = seen <= loadingLines;
  });
  return cuts;
}

/** Whether the run's opening comes again: several jobs' first turns, and the first demotion. */
function repeats(ticks: readonly LogTick[], start: number, index: number): boolean {
  const pids = new Set<number>();
  for (let offset = 0; offset < OPENING_TICKS; offset++) {
    const [then, now] = [ticks[start + offset], ticks[index + offset]];
    if (!then || then.pid !== now?.pid || (then.queue === 1) !== (now.queue === 1)) return false;
    if (then.queue > 1) break;
    pids.add(then.pid);
  }
  return pids.size > 1;
}
