import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkRecording } from '../check/check-recording';
import { InputError } from '../input-error';
import { Recording } from '../run/recording';
import { queued } from '../run/testing/two-jobs';
import { parseSavedRun } from './parse';
import { formatSavedRun } from './saved-run';

const text = readFileSync(join(__dirname, 'fixtures', 'version-1.mlfqrun'), 'utf8');
const open = (content: string) => parseSavedRun(content, 'a.mlfqrun');
const withEvent = (event: object) =>
  JSON.stringify({ ...JSON.parse(text), events: [{ kind: 'boost', at: 5 }, event] });

it('opens a file of version 1', () => {
  const { source, policy, events } = open(text);
  const { schedule, transcript } = new Recording(source, policy, events);
  expect(policy.boostMs).toBe(1200);
  expect(schedule.ticks.map(({ queue }) => queue)).toEqual([1, 2, 2]);
  expect(transcript.text).toMatch(/Process spin \d+ has consumed 100 ms in Q2/);
});

it.each([1, 2])('opens and judges a watched kernel’s run of version %i', (version) => {
  const file = join(__dirname, 'fixtures', `watched-${version}.mlfqrun`);
  const { source, policy, events } = open(readFileSync(file, 'utf8'));
  const recording = new Recording(source, policy, events);
  const queues = recording.schedule.ticks.slice(0, 8).map(({ queue }) => queue);
  expect(queues).toEqual([1, 1, 2, 2, 2, 2, 3, 3]);
  expect(recording.schedule.boosts).toEqual([12]);
  expect(checkRecording(recording).outcome).toBe('follows');
  expect(open(formatSavedRun(recording.run)).events).toEqual(events);
});

it('keeps a failure, and text in any script', () => {
  const run = {
    ...open(text),
    events: [
      { kind: 'console' as const, at: 0, text: 'naïve 学生 <b>\t\b\n' },
      { kind: 'failure' as const, at: 1, reason: 'panic', message: 'It crashed.', details: ['a'] },
    ],
  };
  expect(open(formatSavedRun(run))).toEqual(run);
});

it('keeps a promotion, in the policy and as an event', () => {
  const { source, policy } = open(text);
  const run = {
    source,
    policy: { ...policy, promoteAfter: 2 },
    events: [queued(5, 3, 1, 'promoted')],
  };
  expect(open(formatSavedRun(run))).toEqual(run);
});

it('refuses a file cut off anywhere', () => {
  for (let length = 0; length < text.trimEnd().length; length += 37) {
    expect(() => open(text.slice(0, length))).toThrow(InputError);
  }
  expect(() => open(text.slice(0, -20))).toThrow(/a.mlfqrun is damaged: it is cut off/);
});

it.each([
  ['a policy file', '{"tickMs":100}', /a.mlfqrun is not a saved run/],
  ['a log', 'Process spin 3 has consumed 100 ms in Q1', /is not a saved run/],
  ['null', 'null', /is not a saved run/],
  ['a newer file', text.replace('"version":1', '"version":3'), /newer MLFQ Lab \(format 3/],
  ['a bad policy', text.replace('"boostMs":1200', '"boostMs":1250'), /damaged: The boost period/],
  ['a bad hash', text.replace('"hash":"', '"hash":"x'), /source.hash is wrong/],
  ['an unknown event', withEvent({ kind: 'nap', at: 6 }), /in event 2, kind is wrong/],
  ['time going back', withEvent({ kind: 'boost', at: 4 }), /event 2 goes back in time/],
  ['an endless axis', withEvent({ kind: 'boost', at: 1e300 }), /event 2, at is wrong/],
  ['queue 0', withEvent({ kind: 'tick', at: 6, tick: 6, pid: 3, queue: 0 }), /queue is wrong/],
  ['escape codes', withEvent({ kind: 'console', at: 6, text: '\x1b[2J' }), /control characters/],
])('refuses %s and says why', (_, content, message) => {
  expect(() => open(content)).toThrow(message);
});
