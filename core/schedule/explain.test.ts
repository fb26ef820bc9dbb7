import { expect, test } from 'vitest';
import type { RunEvent } from '../run/events';
import { TWO_JOBS, queued, ran, recordingOf } from '../run/testing/two-jobs';
import { explainSlice } from './explain';

function explainLast(events: RunEvent[]) {
  const recording = recordingOf(events);
  return explainSlice(recording, recording.schedule.slices.at(-1)!);
}

const bothReady = TWO_JOBS.slice(0, 5);

test('a right pick is explained by the rules', () => {
  expect(explainLast(TWO_JOBS)).toBe(
    'a 3 ran because it was at the front of Q3, having used up its quantum in the queue above, and nothing was waiting in a higher queue.',
  );
});

test('a wrong pick is not excused', () => {
  expect(explainLast([...bothReady, ran(13, 4, 1)])).toBe(
    'b 4 ran from Q1 although sh 3 was at the front.',
  );
  expect(explainLast([...bothReady, queued(13, 4, 2, 'demoted'), ran(13, 4, 2)])).toBe(
    'b 4 ran from Q2 although sh 3 was waiting in Q1.',
  );
  const sleep = { kind: 'sleep', at: 13, pid: 4, queue: 1, left: 1 } as const;
  expect(explainLast([...bothReady, sleep, ran(13, 4, 1)])).toMatch(/although it was asleep/);
});
