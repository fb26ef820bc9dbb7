import type { Policy } from '../policy/policy';
import type { LogRecord } from './read-log';
import { queueOfLabel } from './tick-line';

/** What the number in a line stands for. */
export type Style = 'tick' | 'running-total' | 'quantum';

export interface Dialect {
  style: Style;
  /** The length of a tick, as the lines show it. */
  tickMs: number;
}

/** In a log of one line per tick, at least this share of the lines continue a quantum. */
const CONTINUING_SHARE = 0.1;

export function msOf(record: LogRecord, policy: Policy): number {
  return record.inTicks ? record.ms * policy.tickMs : record.ms;
}

/** `records` must not be empty. */
export function dialectOf(records: readonly LogRecord[], policy: Policy): Dialect {
  const times = [...new Set(records.map((record) => msOf(record, policy)))];
  const step = times.reduce(greatestCommonDivisor) || policy.tickMs;
  const full = records.every((record) => record.full);
  if (times.length === 1 && !full) return { style: 'tick', tickMs: step };
  const isTotal =
    continuesQuanta(records) ||
    countsLifetime(records, step, policy) ||
    startsFromOneTick(records, step, policy);
  if (!full && isTotal) {
    return { style: 'running-total', tickMs: step };
  }
  return { style: 'quantum', tickMs: step % policy.tickMs === 0 ? policy.tickMs : step };
}

/** A process that is alone in the last queue repeats itself in either style, so that is left out. */
function continuesQuanta(records: readonly LogRecord[]): boolean {
  let continuing = 0;
  let repeats = 0;
  records.forEach((record, index) => {
    const [previous, next] = [records[index - 1], records[index + 1]];
    if (previous?.pid !== record.pid || previous.label !== record.label) repeats = 0;
    else if (previous.ms !== record.ms) continuing++;
    else repeats++;
    if (next && next.label !== record.label) continuing += repeats;
  });
  return continuing >= records.length * CONTINUING_SHARE;
}

/** A total that is kept for each quantum starts small again in each new queue. */
function startsFromOneTick(records: readonly LogRecord[], step: number, policy: Policy): boolean {
  const labels = new Map<number, string>();
  let balance = 0;
  records.forEach((record, index) => {
    const previous = records[index - 1];
    const label = labels.get(record.pid) ?? record.label;
    labels.set(record.pid, record.label);
    if (label !== record.label) balance -= Number(msOf(record, policy) > step);
    else balance += Number(previous?.pid === record.pid && previous.ms < record.ms);
  });
  return balance > 0;
}

function countsLifetime(records: readonly LogRecord[], step: number, policy: Policy): boolean {
  const totals = new Map<number, number>();
  const timeInQueue = new Map<string, number>();
  let followsQueue = true;
  for (const record of records) {
    const ms = msOf(record, policy);
    if (ms !== (totals.get(record.pid) ?? ms - step) + step) return false;
    if (ms !== (timeInQueue.get(record.label) ?? ms)) followsQueue = false;
    totals.set(record.pid, ms);
    timeInQueue.set(record.label, ms);
  }
  // "100 ms in Q1, 200 ms in Q2" from one job could be either, so the policy decides.
  const showsQuanta = [...timeInQueue].every(
    ([label, ms]) => ms === policy.quantaMs[(queueOfLabel(policy, label) ?? 0) - 1],
  );
  return !followsQueue || (totals.size === 1 && !showsQuanta);
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
