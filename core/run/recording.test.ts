import { expect, test } from 'vitest';
import { HISTORY_TOPIC, withinLimits } from './history';
import { TWO_JOBS, recordingOf } from './testing/two-jobs';

test('slices follow the switches, also those shorter than a tick', () => {
  const { slices } = recordingOf(TWO_JOBS).schedule;
  expect(slices.map(({ name, queue, start, end }) => [name, queue, start, end])).toEqual([
    ['a', 1, 12.2, 13],
    ['b', 1, 13, 14],
    ['a', 2, 14, 16],
    ['b', 2, 16, 16.01],
    ['a', 3, 16.01, 17],
  ]);
});

test('a tick belongs to the slice before it, and a moment to the slice after it', () => {
  const { schedule } = recordingOf(TWO_JOBS);
  expect([schedule.sliceUntil(13)?.pid, schedule.sliceFrom(13)?.pid]).toEqual([3, 4]);
  expect([schedule.sliceUntil(12.15), schedule.sliceFrom(12.15)]).toEqual([undefined, undefined]);
});

test('the queues can be read at any moment, in any order', () => {
  const recording = recordingOf(TWO_JOBS);
  const [later, earlier] = [recording.queuesAt(14), recording.queuesAt(13)];
  expect(later.members(2).map(({ pid }) => pid)).toEqual([3, 4]);
  expect(earlier.members(2).map(({ pid }) => pid)).toEqual([3]);
  expect([later.running, earlier.running]).toEqual([3, 4]);
});

test('the transcript applies erasures that arrive apart from their text', () => {
  const texts = ['$ lx', '\b', ' \bs\nREADME\n', '$ '];
  const { transcript } = recordingOf(texts.map((text, at) => ({ kind: 'console', text, at })));
  expect(transcript.text).toBe('$ ls\nREADME\n$ ');
});

test.each([
  { events: 22, consoleLength: 999, consoleLines: 99 },
  { events: 99, consoleLength: 38, consoleLines: 99 },
  { events: 99, consoleLength: 999, consoleLines: 4 },
])('past %j the older half goes, the queues stay right, and the user is told', (limits) => {
  const whole = recordingOf(TWO_JOBS);
  expect(withinLimits(whole)).toBe(whole);
  const kept = withinLimits(whole, limits);
  expect(kept.transcript.text).toBe('3 in Q2\n3 in Q3\n');
  expect(kept.queues.processes).toEqual(whole.queues.processes);
  expect(kept.origin).toBe(whole.origin);
  expect(kept.notices.get(HISTORY_TOPIC)).toMatch(/first 15 ticks after boot has been dropped/);
});
