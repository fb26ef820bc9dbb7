import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Stores } from './stores';

const BASE = 0x80100000;
const BYTES = 16;
const store = fc.tuple(fc.nat(BYTES - 4), fc.constantFrom(1, 2, 4), fc.nat(2 ** 32 - 1));

it('gives memory as it was before any store, however they overlap', () => {
  const property = fc.property(fc.array(store, { maxLength: 20 }), (list) => {
    const [bytes, stores] = [Buffer.alloc(BYTES), new Stores()];
    const copies = list.map(([offset, size, value], moment) => {
      const copy = Buffer.from(bytes);
      stores.add(moment, BASE + offset, size, bytes.readUIntLE(offset, size));
      bytes.writeUIntLE(value % 256 ** size, offset, size);
      return copy;
    });
    const last = {
      read: (address: number, size: number) => bytes.readUIntLE(address - BASE, size),
    };
    for (const [moment, copy] of copies.entries()) {
      const memory = stores.memoryAt(moment, last);
      const places = list.map(([offset, size]) => [offset, size] as const);
      expect(places.map(([offset, size]) => memory.read(BASE + offset, size))).toEqual(
        places.map(([offset, size]) => copy.readUIntLE(offset, size)),
      );
    }
  });
  fc.assert(property, { seed: 14 });
});
