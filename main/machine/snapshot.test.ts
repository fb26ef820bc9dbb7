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
