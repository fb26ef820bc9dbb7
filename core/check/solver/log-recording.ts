import { cleanLog } from '../../log/clean';
import { logEvents } from '../../log/log-events';
import { readLog } from '../../log/read-log';
import { ticksOf } from '../../log/ticks';
import type { Policy } from '../../policy/policy';
import { Recording } from '../../run/recording';
import { judgeTicks } from './judge-ticks';

/** A log as the window shows it. Its boosts are those of the reading that the checker found. */
export function logRecording(text: string, policy: Policy, label: string, hash: string): Recording {
  const plain = cleanLog(text);
  const log = readLog(plain);
  const read = log.records.length > 0 ? ticksOf(log, policy) : null;
  const judgement = read && judgeTicks(log, read, policy);
  const explained = judgement && !judgement.fault && !judgement.doubt && !read.foreign;
  const events = logEvents(plain, policy, {
    ticks: read?.ticks ?? [],
    runStarts: judgement?.runStarts ?? [],
    boosts: explained ? judgement.boosts : null,
  });
  return new Recording({ origin: 'log', label, hash, evidence: 'lines' }, policy, events);
}
