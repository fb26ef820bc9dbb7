import { expect, test } from 'vitest';
import { checkRecording } from '../check/check-recording';
import { logRecording } from '../check/solver/log-recording';
import { sample } from '../check/testing/samples';
import { HANDOUT_POLICY } from '../policy/policy';
import { markGuess, picksOf } from './picks';

/** The marks for guessing pids 5, 7 and 9 at the pick that is made at a tick. */
function marksAt(log: string, tick: number) {
  const recording = logRecording(sample(log), HANDOUT_POLICY, log, '0');
  const pick = picksOf(recording).picks.find(({ slice }) => slice.start === tick)!;
  const { finding } = checkRecording(recording);
  return [5, 7, 9].map((guess) => markGuess(recording, pick, guess, finding));
}

test('a guess is marked by the rules, and a kernel that breaks them is named', () => {
  const marks = marksAt('bad-lower-queue-first.txt', 5);
  expect(marks.map(({ mark }) => mark)).toEqual(['wrong', 'right', 'wrong']);
  expect(marks[0]!.reason).toMatch(/^By the rules it is pid 7, but this kernel ran pid 5\./);
  expect(marksAt('bad-lower-queue-first.txt', 8).map(({ mark }) => mark)).toEqual([
    ...['wrong', 'right', 'right'],
  ]);
});

test('a guess is not called wrong for an order that the screen did not show', () => {
  expect(marksAt('good-default.txt', 5).map(({ mark }) => mark)).toEqual([
    'wrong',
    'right',
    'open',
  ]);
});
