import { HANDOUT_POLICY } from '../../policy/policy';
import type { RunEvent } from '../../run/events';
import { Recording } from '../../run/recording';
import type { Source } from '../../run/run-spec';

export function runOf(events: RunEvent[], evidence: Source['evidence'] = 'events') {
  const source: Source = { origin: 'bundled', label: 'test', hash: '0'.repeat(64), evidence };
  return new Recording(source, HANDOUT_POLICY, events);
}

/**
 * A run in which each item of `ticks` is one whole tick: `A1` is process A in Q1, `A?` hides the
 * queue, `-` is idle and `|` is a boost between two ticks. Each process arrives at its first tick.
 */
export function runOfTicks(ticks: string, { start = 0, firstPid = 3, finished = true } = {}) {
  const events: RunEvent[] = [{ kind: 'command', at: start, line: 'spin' }];
  const pids = new Map<string, number>();
  const marked = ticks.replaceAll('| ', '|').split(' ');
  const items = marked.map((item) => item.replace('|', ''));
  items.forEach(([letter, digit], index) => {
    const at = start + index;
    if (marked[index]!.startsWith('|')) events.push({ kind: 'boost', at });
    if (letter !== '-' && !pids.has(letter!)) {
      pids.set(letter!, firstPid + pids.size);
      events.push({ kind: 'spawn', at, pid: pids.get(letter!)!, parent: 2, name: 'spin' });
    }
    const place = { pid: pids.get(letter!) ?? 0, queue: Number(digit) || null };
    events.push({ kind: 'run', at, left: null, ...place });
    events.push({ kind: 'tick', at: at + 1, tick: at + 1, ...place });
  });
  const end = start + items.length;
  if (finished) for (const pid of pids.values()) events.push({ kind: 'exit', at: end, pid });
  return runOf(events);
}

const place = (at: number, pid: number, queue: number) => ({ at, pid, queue, left: 1 });
const join = (at: number, pid: number, queue: number, cause: 'new' | 'woke' | 'demoted') =>
  ({ kind: 'queue', cause, front: false, ...place(at, pid, queue) }) as const;
const run = (at: number, pid: number, queue: number) =>
  ({ kind: 'run', ...place(at, pid, queue) }) as const;
const tick = (at: number, pid: number, queue: number) =>
  ({ kind: 'tick', at, tick: at, pid, queue }) as const;

/**
 * Small enough to measure on paper. Time zero is 12, and the shell runs until 12.25.
 *
 * - spin 3 arrives at 12.25. It runs until 13 in Q1, from 13.5 to 15 in Q2, from 15.25 to 18 in
 *   Q3, and until its exit at 18.5 in Q4.
 * - editor 4 arrives at 12.5. It runs from 13 to 13.5, sleeps until 14, and runs from 15 until
 *   its exit at 15.25.
 */
export const WORKED_EVENTS: RunEvent[] = [
  { kind: 'spawn', at: 0, pid: 2, parent: 1, name: 'sh' },
  { kind: 'command', at: 12.125, line: 'spin 40000 &; editor &;' },
  run(12.125, 2, 1),
  { kind: 'spawn', at: 12.25, pid: 3, parent: 2, name: 'sh' },
  join(12.25, 3, 1, 'new'),
  { kind: 'sleep', ...place(12.25, 2, 1) },
  run(12.25, 3, 1),
  { kind: 'rename', at: 12.375, pid: 3, name: 'spin' },
  { kind: 'spawn', at: 12.5, pid: 4, parent: 2, name: 'editor' },
  join(12.5, 4, 1, 'new'),
  tick(13, 3, 1),
  join(13, 3, 2, 'demoted'),
  run(13, 4, 1),
  { kind: 'sleep', ...place(13.5, 4, 1) },
  run(13.5, 3, 2),
  tick(14, 3, 2),
  join(14, 4, 1, 'woke'),
  tick(15, 3, 2),
  join(15, 3, 3, 'demoted'),
  run(15, 4, 1),
  { kind: 'exit', at: 15.25, pid: 4 },
  run(15.25, 3, 3),
  tick(16, 3, 3),
  tick(17, 3, 3),
  tick(18, 3, 3),
  join(18, 3, 4, 'demoted'),
  run(18, 3, 4),
  { kind: 'exit', at: 18.5, pid: 3 },
  tick(30, 0, 1),
];
