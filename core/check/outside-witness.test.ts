import { expect, it } from 'vitest';
import { HANDOUT_POLICY, type Policy } from '../policy/policy';
import type { Happening, RunEvent } from '../run/events';
import { Recording } from '../run/recording';
import { checkLog } from './check-log';
import { checkRecording } from './check-recording';
import { logOf } from './testing/samples';

const policy = { ...HANDOUT_POLICY, boostMs: null };
const PLACE = { queue: null, left: null };
const spin = (pid: number): Happening => ({ kind: 'spawn', pid, parent: 1, name: 'spin' });

/** A watched kernel that runs "A1 B1 ...", where "-" is a tick of the shell. */
function watched(schedule: string, others: [number, Happening][], judgedBy: Policy = policy) {
  const ticks = schedule.split(' ').flatMap((item, index): RunEvent[] => {
    const text = logOf(item);
    const [pid, at] = [Number(/\d+/.exec(text)?.[0] ?? 2), index + 1];
    return [
      { kind: 'tick', tick: at, pid, queue: null, at },
      { kind: 'console', text, at },
    ];
  });
  const events = [...others.map(([at, happening]) => ({ ...happening, at })), ...ticks];
  const source = { origin: 'own', label: 'xv6', hash: '', evidence: 'samples' } as const;
  return new Recording(
    source,
    judgedBy,
    events.sort((a, b) => a.at - b.at),
  );
}

it('sees a job that waits and never prints again', () => {
  const jobs: [number, Happening][] = [
    [0, spin(5)],
    [0, spin(7)],
  ];
  const schedule = 'A1 B1 A2 A2 A3 A3 A3';
  expect(checkLog(logOf(schedule), policy).finding).toBeNull();
  expect(checkRecording(watched(schedule, jobs)).finding).toMatchObject({
    message: 'Line 5: pid 5 ran in Q3 while pid 7 was waiting in Q2.',
    at: 5,
  });
  jobs.push([4.1, { kind: 'exit', pid: 7 }]);
  expect(checkRecording(watched(schedule, jobs)).finding).toBeNull();
});

it('sees a job that waits and never prints at all', () => {
  const schedule = 'A1 A2 A2 A3 A3 A3 A4 A4';
  const arriving = (at: number) =>
    checkRecording(
      watched(schedule, [
        [0, spin(5)],
        [at, spin(7)],
      ]),
    );
  expect(arriving(4.5).finding?.message).toBe(
    'Line 7: pid 5 ran in Q4 while pid 7 was waiting in Q1.',
  );
  expect(arriving(6.5).finding).toBeNull();
});

it('sees a sleeper that is run, and not one that was woken first', () => {
  const events: [number, Happening][] = [
    [0, { kind: 'spawn', pid: 2, parent: 1, name: 'sh' }],
    [0.5, { kind: 'sleep', pid: 2, ...PLACE }],
    [1.5, { kind: 'run', pid: 2, ...PLACE }],
  ];
  expect(checkRecording(watched('A1 A2', events)).finding?.rule).toBe('runnable');
  events.push([1.2, { kind: 'queue', pid: 2, cause: 'woke', front: false, ...PLACE }]);
  expect(checkRecording(watched('A1 A2', events)).finding).toBeNull();
});

it('counts the ticks that went to the shell', () => {
  const period = 'A1 A2 A2 A3 A3 A3 - - - - - - ';
  const recording = watched(`${period.repeat(3)}A1`, [], HANDOUT_POLICY);
  expect(checkLog(recording.transcript.text, HANDOUT_POLICY).finding?.rule).toBe('boost');
  expect(checkRecording(recording).finding).toBeNull();
});

it('does not take a spin that was seen asleep to have been waiting', () => {
  const recording = watched('A1 B1 A2 A2 A3 A3 A3 B2', [[2, { kind: 'sleep', pid: 7, ...PLACE }]]);
  expect(checkLog(recording.transcript.text, policy).finding?.rule).toBe('priority');
  expect(checkRecording(recording).finding).toBeNull();
});

it('does not take a command that is typed during a run for a new boot', () => {
  const typed: Happening = { kind: 'console', text: 'spin 100000 &\n' };
  const recording = watched('A1 B1 A2 A2 B2 B2 A1', [[6.5, typed]]);
  expect(checkRecording(recording).finding?.rule).toBe('boost');
});

it('does not call a kernel that prints nothing unreadable', () => {
  expect(checkRecording(watched('- -', []))).toMatchObject({ outcome: 'inconclusive' });
});
