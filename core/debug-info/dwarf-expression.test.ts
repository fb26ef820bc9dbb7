import { expect, it } from 'vitest';
import { evaluate, type Machine } from './dwarf-expression';

const machine: Machine = {
  register: (number) => (number < 8 ? 0x100 * number + 7 : null),
  read: (address) => (address >= 0x500 ? address & 0xff : null),
  frameBase: () => 0x600,
  frameTop: () => null,
  indexedAddress: (index) => 0x900 + index,
};
const bytes = (...values: number[]) => ({ bytes: values });

it.each([
  ['a place in the frame', '91 6c', { address: 0x600 - 20 }],
  ['a register', '53', bytes(7, 3, 0, 0)],
  ['a signed quotient', '09 f7 32 1b 9f', bytes(0xfc, 0xff, 0xff, 0xff)],
  ['a difference after a swap', '33 3a 16 1c 9f', bytes(7, 0, 0, 0)],
  ['a choice', '35 31 28 02 00 13 39 9f', bytes(5, 0, 0, 0)],
  [
    'pieces of a register, memory and a constant',
    '51 93 02 91 04 93 01 9e 01 2a 93 01',
    bytes(7, 1, 4, 42),
  ],
  ['a piece that is lost', '51 93 02 93 02', null],
  ['a value on entry', 'a3 01 50 9f', null],
  ['a register that is not kept', '5b', null],
  ['memory that cannot be read', '70 00 06 9f', null],
  ['a frame that is not known', '9c', null],
  ['a division by zero', '31 30 1b 9f', null],
])('evaluates %s', (_, expression, expected) => {
  expect(evaluate(Buffer.from(expression.replaceAll(' ', ''), 'hex'), machine)).toEqual(expected);
});

it('refuses an endless loop', () => {
  expect(() => evaluate(Uint8Array.of(0x2f, 0xfd, 0xff), machine)).toThrow('too many');
});
