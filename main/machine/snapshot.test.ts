import fc from 'fast-check';
import { expect, it } from 'vitest';
import { snapshotMemory } from './snapshot';

/** Two long stretches, and a tail that is too short for a third. */
const SIZE = 150 * 4096;
const write = fc.tuple(
  fc.oneof(
    fc.nat(SIZE - 1),
    fc.nat(149).map((page) => page * 4096),
    fc.constantFrom(0, 64 * 4096 - 1, 64 * 4096, SIZE - 1),
  ),
  fc.integer({ min: 2, max: 255 }),
);

it('puts back memory that was mostly untouched, wherever it is written', () => {
  const writes = fc.array(write, { maxLength: 4 });
  fc.assert(
    fc.property(writes, writes, (before, after) => {
      const memory = Buffer.alloc(SIZE);
      for (const [at, byte] of before) memory[at] = byte;
      const then = Buffer.from(memory);
      const rewind = snapshotMemory(memory, () => memory);
      for (const [at, byte] of after) memory[at] = byte;
      rewind();
      expect(memory.equals(then)).toBe(true);
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('shares the pages that have not changed, and keeps only the links of free ones', () => {
  const memory = Buffer.alloc(640 * 4096, 1);
  for (let page = 0; page < 640; page++) memory.writeInt32LE(page, page * 4096);
  memory.fill(7, 0, 3 * 4096);
  const held = new Set<ArrayBufferView>();
  const take = () => ({
    then: Buffer.from(memory),
    rewind: snapshotMemory(
      memory,
      () => memory,
      (block) => held.add(block),
    ),
    pages: [...held].filter(({ byteLength }) => byteLength === 4096).length,
  });
  const first = take();
  // A page in use, the middle of a free one beside those, and the link of one that is far off.
  for (const at of [4096 + 9, 3 * 4096 + 2000, 300 * 4096]) memory[at] = 9;
  const second = take();
  expect([first.pages, second.pages]).toEqual([4, 6]);
  for (const { then, rewind } of [first, second]) {
    memory.fill(5, 400 * 4096, 401 * 4096);
    rewind();
    expect(memory.equals(then)).toBe(true);
  }
});
