import { expect, test } from 'vitest';
import { TWO_JOBS, charged, ran, recordingOf } from '../run/testing/two-jobs';
import { lanesOf } from './lanes';
import {
  followedSpan,
  sliceNear,
  spanOnRun,
  spanShowing,
  wheeledSpan,
  wholeSpan,
  zoomedSpan,
} from './span';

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

test('the wheel zooms and pans in proportion to its movement', () => {
  const turned = (wheel, times = 1) => {
    const whole = { deltaX: 0, deltaY: 0, deltaMode: 0, ctrlKey: false, shiftKey: false, ...wheel };
    let span = { from: 100, to: 164 };
    while (times-- > 0) span = wheeledSpan(span, whole, { width: 640, share: 0.25 });
    return [span.from, span.to].map((tick) => Number(tick.toFixed(1)));
  };
  // The tick under the pointer, 116, stays where it is.
  expect(turned({ deltaY: -120 })).toEqual([103.2, 154.4]);
  expect(turned({ deltaY: -3, deltaMode: 1 })).toEqual([103.2, 154.4]);
  expect(turned({ deltaY: -1 }, 120)).toEqual([103.2, 154.4]);
  expect(turned({ deltaY: -7, ctrlKey: true }, 10)).toEqual([108.1, 139.8]);
  expect(turned({ deltaX: 5, deltaY: 1 }, 20)).toEqual([110, 174]);
  expect(turned({ deltaY: -5000, shiftKey: true })).toEqual([0, 64]);
});

test('panning stops where the work ends', () => {
  const recording = recordingOf(TWO_JOBS);
  expect(spanOnRun({ from: 300, to: 308 }, recording)).toEqual({ from: 3, to: 11 });
  expect(spanOnRun({ from: 1, to: 9 }, recording)).toEqual({ from: 1, to: 9 });
});
