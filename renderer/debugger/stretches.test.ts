import { expect, test } from 'vitest';
import { stretchesOf } from './stretches';

const pinOf = (series, until: number) => ({ path: 'x', cell: null, series, until });

test('values are cut to the span, and the last ends with the replay', () => {
  const series = [1, 11, 14].map((at, index) => ({ at, text: `${index}` }));
  expect(stretchesOf(pinOf(series, 16), 10, { from: 2, to: 30 })).toEqual([
    { from: 2, to: 4, text: '1' },
    { from: 4, to: 6, text: '2' },
  ]);
});

test('values too brief to draw are joined, and none of them stands for the rest', () => {
  const series = Array.from({ length: 5001 }, (_, at) => ({ at, text: `${at}` }));
  expect(stretchesOf(pinOf(series, 9000), 0, { from: 0, to: 9000 })).toEqual([
    { from: 0, to: 5000, text: null },
    { from: 5000, to: 9000, text: '5000' },
  ]);
});
