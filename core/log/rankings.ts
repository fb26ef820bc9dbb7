import { MAX_QUEUES, type Policy } from '../policy/policy';
import { numberOfLabel, queueOfLabel, type TickLine } from './tick-line';

/** One way to put the queues that a log names in order. */
export interface Ranking {
  /** Each label's queue, from 1. A label that is cut off or mistyped has none. */
  queues: ReadonlyMap<string, number>;
  /** What the log calls the queues, highest first. */
  names: string[];
  /** Whether that is not what the policy calls them. */
  differs: boolean;
}

const LINES_STUDIED = 5000;

/** Every order that the labels could stand for, the likeliest first. There is at least one. */
export function rankingsOf(lines: readonly TickLine[], policy: Policy): Ranking[] {
  const labels = soundLabels(lines, policy);
  const opening = lines.slice(0, LINES_STUDIED);
  const literal = byPolicy(labels, policy);
  const numbers = labels.map(numberOfLabel).filter((number) => number !== null);
  if (numbers.length < labels.length || labels.length === 0) {
    return literal ? [literal] : byAppearance(opening, labels, policy);
  }
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  const rising = byNumber(labels, Math.min(1, least), 1);
  // The top queue may have no line, if every job left it under the name sh.
  const falling = [byNumber(labels, most, -1), byNumber(labels, most + 1, -1)];
  const own = literal ? [literal] : [];
  if (countsDown(opening))
    return namesCountDown(policy) ? [...own, ...falling] : [...falling, ...own];
  const skipsZero = least > 0 && numberOfLabel(policy.names[0] ?? '') === 0;
  const mayFall = most > least && numbers[0] === most;
  return [...(!literal || skipsZero ? [rising] : []), ...own, ...(mayFall ? falling : [])];
}

export function namesCountDown({ names }: Policy): boolean {
  const [top, second] = names.map(numberOfLabel);
  return (second ?? Infinity) < (top ?? -Infinity);
}

/**
 * Whether the highest number is the top queue. A step by one towards the top can only end there,
 * so a step that ends at neither extreme is a demotion.
 */
export function countsDown(lines: readonly TickLine[]): boolean {
  const latest = new Map<number, string>();
  const steps: [from: number, to: number][] = [];
  let [least, most] = [Infinity, -Infinity];
  for (const { pid, label } of lines.slice(0, LINES_STUDIED)) {
    const before = latest.get(pid) ?? '';
    const to = label === before ? null : numberOfLabel(label);
    if (to === null) continue;
    const from = numberOfLabel(before) ?? to;
    if (Math.abs(to - from) === 1) steps.push([from, to]);
    latest.set(pid, label);
    [least, most] = [Math.min(least, to), Math.max(most, to)];
  }
  const inner = steps.filter(([, to]) => to > least && to < most);
  return inner.filter(([from, to]) => to < from).length * 2 > inner.length;
}

/** The labels in order of appearance, less any that is damaged in a log that is otherwise sound. */
export function soundLabels(lines: readonly TickLine[], policy: Policy): string[] {
  const counts = new Map<string, number>();
  for (const { label } of lines) counts.set(label, (counts.get(label) ?? 0) + 1);
  const labels = [...counts.keys()];
  const isKnown = (label: string): boolean =>
    numberOfLabel(label) !== null || queueOfLabel(policy, label) !== null;
  const common = labels.filter((label) => counts.get(label) !== 1);
  const restIsKnown = common.length > 0 && common.every(isKnown);
  const isCutOff = (label: string): boolean =>
    common.slice(0, MAX_QUEUES).some((other) => other.startsWith(label));
  return labels.filter(
    (label) => counts.get(label) !== 1 || isKnown(label) || !(restIsKnown || isCutOff(label)),
  );
}

/** An active and an expired queue that swap are one last queue with two names. */
export function isLastQueuesTwin(label: string, policy: Policy): boolean {
  return policy.names.length === 2 && numberOfLabel(label) === null;
}

function byPolicy(labels: string[], policy: Policy): Ranking | null {
  const firstNumber = numberOfLabel(policy.names[0] ?? '');
  const namesOne = labels.some((label) => queueOfLabel(policy, label) !== null);
  const queues = new Map<string, number>();
  const names = [...policy.names];
  for (const label of labels) {
    const number = numberOfLabel(label);
    const counted = number !== null && firstNumber !== null ? number - firstNumber + 1 : 0;
    const twin = namesOne && isLastQueuesTwin(label, policy) ? 2 : 0;
    const queue = queueOfLabel(policy, label) ?? (counted > policy.names.length ? counted : twin);
    if (queue === 0) return null;
    queues.set(label, queue);
    if (queue === names.length + 1) names.push(label);
  }
  return { queues, names, differs: false };
}

function byNumber(labels: string[], top: number, step: 1 | -1): Ranking {
  const queueOf = (label: string): number => ((numberOfLabel(label) ?? top) - top) * step + 1;
  const length = step > 0 ? MAX_QUEUES : Math.min(top + 1, MAX_QUEUES);
  return {
    queues: new Map(labels.map((label) => [label, queueOf(label)])),
    names: Array.from({ length }, (_, level) => `Q${top + level * step}`),
    differs: true,
  };
}

/** After a line in the top queue, the others appear from the top down. Most jobs start at the top. */
function byAppearance(lines: readonly TickLine[], labels: string[], policy: Policy): Ranking[] {
  const sound = new Set(labels);
  const printed = lines.map(({ label }) => label).filter((label) => sound.has(label));
  const last = policy.names.length === 2 ? 2 : MAX_QUEUES + 1;
  const entries = [...new Map(lines.toReversed().map(({ pid, label }) => [pid, label])).values()];
  const entered = (label: string): number => entries.filter((entry) => entry === label).length;
  const tops = labels.slice(0, MAX_QUEUES).sort((a, b) => entered(b) - entered(a));
  return tops.map((top) => {
    const names = [...new Set([top, ...printed.slice(printed.indexOf(top)), ...labels])];
    const queues = new Map(names.map((label, level) => [label, Math.min(level + 1, last)]));
    return { queues, names, differs: true };
  });
}
