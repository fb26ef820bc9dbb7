import { expect, test } from 'vitest';
import { TWO_JOBS, charged, ran, recordingOf } from '../run/testing/two-jobs';
import { lanesOf } from './lanes';
import { followedSpan, sliceNear, spanShowing, wholeSpan, zoomedSpan } from './span';

test('there is a lane for each queue of the policy, and for any other that the kernel used', () => {
  const lanes = lanesOf(recordingOf([ran(1, 3, 9)]));
  expect(lanes.map(({ name, quantum }) => `${name} ${quantum}`).slice(4)).toEqual([
    'Q5 500 ms',
    'Q6 600 ms',
    'Q9 ',
  ]);
});

test('a kernel with no queues has one lane', () => {
  expect(lanesOf(recordingOf([ran(1, 3, null)]))).toHaveLength(1);
});

test('the view stays on the last work while the machine idles, and moves to new work', () => {
  const recording = recordingOf([...TWO_JOBS, ran(17, 0, null), ...charged(500, 0, 1)]);
  expect(followedSpan(recording)).toEqual({ from: 0, to: 64 });
  recording.add([ran(512.5, 7, 1), ...charged(513, 7, 1)]);
  expect(followedSpan(recording)).toEqual({ from: 500, to: 564 });
  recording.add(charged(812, 7, 1));
  expect(followedSpan(recording)).toEqual({ from: 640, to: 800 });
  expect(wholeSpan(recording)).toEqual({ from: 0, to: 800 });
});

test('a sliver beside a wide bar can be chosen, and so can the bar', () => {
  const recording = recordingOf(TWO_JOBS);
  expect(sliceNear(recording, 2, 3.95, 0.2)?.pid).toBe(4);
  expect(sliceNear(recording, 2, 3.5, 0.2)?.pid).toBe(3);
  expect(sliceNear(recording, 5, 3.5, 0.2)).toBeUndefined();
});

test('zooming and jumping never go before the start', () => {
  expect(zoomedSpan({ from: 10, to: 20 }, 2)).toEqual({ from: 12.5, to: 17.5 });
  expect(zoomedSpan({ from: 0, to: 20 }, 0.5)).toEqual({ from: 0, to: 40 });
  expect(spanShowing({ from: 50, to: 70 }, 2)).toEqual({ from: 0, to: 20 });
});
