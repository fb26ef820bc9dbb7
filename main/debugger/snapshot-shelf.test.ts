import { expect, it } from 'vitest';
import type { Tally } from '../machine/machine';
import { SnapshotShelf } from './snapshot-shelf';

const holding =
  (...blocks: Uint8Array[]) =>
  (tally: Tally) => {
    blocks.forEach(tally);
    return () => undefined;
  };

it('keeps within its limit, counts shared bytes once, and thins the oldest most', () => {
  const shelf = new SnapshotShelf(1000);
  const shared = new Uint8Array(200);
  for (let slice = 0; slice <= 500; slice++) shelf.add(slice, holding(shared, new Uint8Array(50)));
  const { slices } = shelf;
  expect([shelf.bytes, slices.length, slices[0], slices.at(-1)]).toEqual([1000, 16, 0, 500]);
  expect(slices[1]).toBeGreaterThan(3 * (500 - slices.at(-2)!));
  expect(slices[1]).toBeLessThan(150);
});

it('gives up a snapshot that is too large', () => {
  const shelf = new SnapshotShelf(1000);
  shelf.add(0, holding(new Uint8Array(100)));
  shelf.add(1, holding(new Uint8Array(300), new Uint8Array(300)));
  expect([shelf.bytes, shelf.before(1)?.slice]).toEqual([100, 0]);
});
