import { expect, it } from 'vitest';
import { HANDOUT_POLICY } from '../../policy/policy';
import { checkLog } from '../check-log';
import { checkRecording } from '../check-recording';
import { logRecording } from './log-recording';
import { expectMarksToAgree } from '../testing/marks';
import { sample, samplePolicy, SAMPLES } from '../testing/samples';

const open = (file: string, policy = HANDOUT_POLICY) =>
  logRecording(sample(file), policy, file, '');

it.each(SAMPLES)('gives $file the same verdict as a recording', ({ file, policy }) => {
  const recording = open(file, samplePolicy(policy));
  const verdict = checkRecording(recording);
  expect(verdict).toEqual(checkLog(sample(file), samplePolicy(policy)));
  if (verdict.finding) expectMarksToAgree(verdict.finding, recording);
  const times = recording.events.map(({ at }) => at);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
});

it('draws the quanta and boosts of a log', () => {
  const { schedule } = open('good-default.txt');
  const slices = schedule.slices.map(
    ({ pid, queue, start, end }) => `${pid}Q${queue}:${start}-${end}`,
  );
  expect(slices.slice(2, 8).join(' ')).toBe('9Q1:2-3 5Q2:3-5 7Q2:5-7 9Q2:7-9 5Q3:9-12 7Q1:12-13');
  expect(schedule.boosts).toEqual([12, 24, 36, 48]);
});

it('shows who waits where', () => {
  const queues = open('good-default.txt').queuesAt(5);
  const pids = (queue: number) => queues.members(queue).map(({ pid }) => pid);
  expect([pids(1), pids(2), pids(3), queues.running]).toEqual([[], [7, 9], [5], 7]);
});

it('prints each tick line at its tick, under its own line number', () => {
  const { lines } = open('good-terminal.txt').transcript;
  expect(lines[5]).toEqual({ text: 'Process spin 7 has consumed 100 ms in Q1', at: 2 });
});

it('draws a promotion as the move of one job, not as a boost', () => {
  const { schedule, events } = open('good-promotes.txt', samplePolicy('promote.json'));
  const first = events.find((event) => event.kind === 'queue' && event.cause === 'promoted');
  expect(first).toMatchObject({ pid: 5, queue: 1, at: 77 });
  expect(schedule.boosts).toEqual([]);
  expect(open('bad-promotes-too-soon.txt', samplePolicy('promote.json')).schedule.boosts).toEqual(
    [],
  );
});

it('draws no boost that the lines do not show', () => {
  expect(open('bad-never-boosts.txt').schedule.boosts).toEqual([]);
  expect(open('bad-lower-queue-first.txt').schedule.boosts.slice(5, 7)).toEqual([72, 84]);
});
