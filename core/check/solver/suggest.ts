import { InputError } from '../../input-error';
import type { Log } from '../../log/read-log';
import { numberOfLabel } from '../../log/tick-line';
import { ticksOf, type LogTick, type LogTicks } from '../../log/ticks';
import { boostInTicks, quantaInTicks, type Policy } from '../../policy/policy';
import { makePolicy } from '../../policy/policy-file';
import { judgeTicks } from './judge-ticks';
import type { Suggestion } from '../verdict';

const RECORDS_STUDIED = 3000;

/**
 * Reads a policy off the log's own lines, and offers it if the log fits it. For a log with other
 * names or another tick, the nearest policy is offered even if none fits.
 */
export function suggestPolicy(whole: Log, read: LogTicks, policy: Policy): Suggestion | null {
  const log = { ...whole, records: whole.records.slice(0, RECORDS_STUDIED) };
  const nearest = translate(read, policy);
  if (!nearest) return null;
  const { ticks } = ticksOf(log, nearest);
  const inMs = (length: number): number => length * nearest.tickMs;
  const quantaMs = quantaSeen(ticks, nearest).map(inMs);
  const used = Math.max(...ticks.map(({ queue }) => queue));
  const shapes = [nearest.quantaMs, quantaMs, quantaMs.slice(0, used)];
  const periods = [boostInTicks(nearest), null, ...periodsSeen(ticks)];
  const tried = new Set(read.foreign ? [] : [JSON.stringify(policy)]);
  for (const period of periods) {
    for (const shape of shapes) {
      const names = nearest.names.slice(0, shape.length);
      const candidate = valid({
        ...nearest,
        names,
        quantaMs: shape,
        boostMs: period && inMs(period),
      });
      if (!candidate || tried.has(JSON.stringify(candidate))) continue;
      tried.add(JSON.stringify(candidate));
      const { fault, doubt, shown } = judgeTicks(log, ticksOf(log, candidate), candidate);
      if (fault || doubt || !shown.has('demotion')) continue;
      return {
        policy: candidate,
        message: `The log fits a policy with ${outline(candidate, policy)}.`,
      };
    }
  }
  if (!read.foreign) return null;
  return { policy: nearest, message: `The nearest policy has ${outline(nearest, policy)}.` };
}

/** A policy in a phrase, leaving out what it shares with `other`. */
export function outline(policy: Policy, other?: Policy): string {
  const phrases = ({ tickMs, names, quantaMs, boostMs }: Policy): string[] => [
    `a ${tickMs} ms tick`,
    `queues ${names.join(', ')}`,
    `quanta of ${quantaMs.join(', ')} ms`,
    boostMs === null ? 'no boost' : `a boost every ${boostMs} ms`,
  ];
  const shared = other ? phrases(other) : [];
  return phrases(policy)
    .filter((phrase) => !shared.includes(phrase))
    .join('; ');
}

/** The same policy tick for tick, with the log's names and tick length. */
function translate({ labels, dialect, ticks }: LogTicks, policy: Policy): Policy | null {
  const { tickMs } = dialect;
  const names = namesOf(labels, policy, ticks);
  const quanta = quantaInTicks(policy);
  const period = boostInTicks(policy);
  const quantaMs = names.map((_, level) => (quanta[level] ?? level + 1) * tickMs);
  return valid({ ...policy, tickMs, names, quantaMs, boostMs: period && period * tickMs });
}

function namesOf(labels: string[], policy: Policy, ticks: readonly LogTick[]): string[] {
  const numbers = labels.map(numberOfLabel).filter((number) => number !== null);
  if (numbers.length < labels.length) {
    const known = policy.names.map((name) => name.toLowerCase());
    return labels.every((label) => known.includes(label.toLowerCase())) ? policy.names : labels;
  }
  // Some courses give the highest queue the highest number, and end at 0.
  const falls = numbers.includes(0) && numbers[0] === Math.max(...numbers) && ticks.length > 1;
  const top = falls ? (numbers[0] ?? 0) : Math.min(1, ...numbers);
  const length = falls ? top + 1 : Math.max(policy.names.length, Math.max(...numbers) - top + 1);
  return Array.from({ length }, (_, level) => `Q${falls ? top - level : top + level}`);
}

/** For each queue, the most common length of a turn that ended in a demotion or a change of job. */
function quantaSeen(ticks: readonly LogTick[], policy: Policy): number[] {
  const turns = policy.names.map((): number[] => []);
  const lastTick = new Map(ticks.map(({ pid }, index) => [pid, index]));
  let streak = 0;
  ticks.forEach(({ pid, queue }, index) => {
    const next = ticks[index + 1];
    streak++;
    if (next?.pid === pid && next.queue === queue) return;
    if (next && next.queue >= queue && lastTick.get(pid) !== index) turns[queue - 1]?.push(streak);
    streak = 0;
  });
  return quantaInTicks(policy).map((quantum, level) => commonest(turns[level] ?? [])[0] ?? quantum);
}

/** The most common distances between returns to the top queue. */
function periodsSeen(ticks: readonly LogTick[]): number[] {
  const rises = ticks.flatMap(({ queue }, index) =>
    queue < (ticks[index - 1]?.queue ?? 0) ? [index] : [],
  );
  const distances = rises.map((rise, index) => rise - (rises[index - 1] ?? 0));
  return commonest(distances).slice(0, 3);
}

function commonest(values: number[]): number[] {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]).map(([value]) => value);
}

function valid(policy: Policy): Policy | null {
  try {
    return makePolicy(policy);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
