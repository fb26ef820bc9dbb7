import { expect, test } from 'vitest';
import { assertHandoutSchedule } from '../handout-schedule';
import { againstPeer, median, medianOf } from './measure';
import { markdownTable } from './table';

test('a median sorts by value, and warm-ups do not count', async () => {
  expect(median([100, 9, 20])).toBe(20);
  expect(median([4, 1, 2, 100])).toBe(3);
  const samples = [900, 900, 1, 2, 3];
  expect(await medianOf(3, () => samples.shift(), 2)).toBe(2);
});

test('the table shows the ratio and marks a missed target', () => {
  const peer = { name: 'P', ms: 1000 };
  const table = markdownTable([
    againstPeer('a|b', 500, peer, 0.5),
    againstPeer('c', 1500, peer, 1),
  ]);
  expect(table.split('\n')).toEqual([
    '| Work | MLFQ Lab       | Peer      | Target       | Met    |',
    '| ---- | -------------- | --------- | ------------ | ------ |',
    '| a\\|b | 500 ms (0.50×) | P: 1.00 s | at most 0.5× | yes    |',
    '| c    | 1.50 s (1.50×) | P: 1.00 s | at most 1×   | **no** |',
  ]);
});

test('a run that stops early gets no time', () => {
  expect(() => assertHandoutSchedule('Process spin 4 has consumed 100 ms in Q1')).toThrow(/wrong/);
});
