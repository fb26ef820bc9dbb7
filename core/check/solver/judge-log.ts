import type { Log } from '../../log/read-log';
import { ticksOf, type LogTicks } from '../../log/ticks';
import type { Policy } from '../../policy/policy';
import { judgeTicks, type Judgement } from './judge-ticks';

export interface JudgedLog extends LogTicks, Judgement {}

/**
 * Judges a log under the likeliest ranking of its queues, or under another if the whole log then
 * holds. It must have a record.
 */
export function judgeLog(log: Log, policy: Policy): JudgedLog {
  let likeliest: JudgedLog | undefined;
  for (const read of ticksOf(log, policy)) {
    const judged = { ...read, ...judgeTicks(log, read, policy) };
    if (!judged.fault && !(judged.doubt && likeliest)) return judged;
    likeliest ??= judged;
  }
  return likeliest as JudgedLog;
}
