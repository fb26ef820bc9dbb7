import { HANDOUT_POLICY } from '../../policy/policy';
import type { QueueCause, RunEvent } from '../events';
import { Recording } from '../recording';

export const queued = (at: number, pid: number, queue: number, cause: QueueCause): RunEvent => ({
  kind: 'queue',
  at,
  pid,
  queue,
  cause,
  left: queue,
  front: false,
});
export const ran = (at: number, pid: number, queue: number | null): RunEvent => ({
  kind: 'run',
  at,
  pid,
  queue,
  left: queue,
});
export const charged = (tick: number, pid: number, queue: number): RunEvent[] => [
  { kind: 'tick', at: tick, tick, pid, queue },
  { kind: 'console', at: tick, text: `${pid} in Q${queue}\n` },
];

export function recordingOf(events: RunEvent[]) {
  const source = { origin: 'bundled', label: 'test', hash: '0', evidence: 'events' } as const;
  return new Recording(source, HANDOUT_POLICY, events);
}

/** Jobs 3 and 4 start after tick 12 and use Q1. Job 3 uses Q2, and job 4 ends within a tick. */
export const TWO_JOBS: RunEvent[] = [
  { kind: 'command', at: 12.1, line: 'a & b' },
  { kind: 'spawn', at: 12.1, pid: 3, parent: 2, name: 'sh' },
  queued(12.1, 3, 1, 'new'),
  { kind: 'spawn', at: 12.1, pid: 4, parent: 2, name: 'b' },
  queued(12.1, 4, 1, 'new'),
  ran(12.2, 3, 1),
  { kind: 'rename', at: 12.3, pid: 3, name: 'a' },
  ...charged(13, 3, 1),
  queued(13, 3, 2, 'demoted'),
  ran(13, 4, 1),
  ...charged(14, 4, 1),
  queued(14, 4, 2, 'demoted'),
  ran(14, 3, 2),
  ...charged(15, 3, 2),
  ran(15, 3, 2),
  ...charged(16, 3, 2),
  queued(16, 3, 3, 'demoted'),
  ran(16, 4, 2),
  { kind: 'exit', at: 16.01, pid: 4 },
  ran(16.01, 3, 3),
  ...charged(17, 3, 3),
];
