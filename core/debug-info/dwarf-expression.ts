import { Budget, ByteReader } from './byte-reader';

/** Where a variable is, or its bytes if it is not in memory as a whole. */
export type Whereabouts = { address: number } | { bytes: number[] };

/** Each of these gives null for what cannot be known. Numbers are unsigned. */
export interface Machine {
  register(number: number): number | null;
  read(address: number, size: number): number | null;
  frameBase(): number | null;
  /** The address of the function's first argument, which DWARF calls the CFA. */
  frameTop(): number | null;
  indexedAddress(index: number): number;
}

const MAX_STEPS = 1000;
const MAX_PIECE = 64;

const UNARY: Record<number, (a: number) => number> = {
  0x19: (a) => Math.abs(a | 0),
  0x1f: (a) => -a,
  0x20: (a) => ~a,
};
const BINARY: Record<number, (a: number, b: number) => number> = {
  0x1a: (a, b) => a & b,
  0x1b: (a, b) => Math.trunc((a | 0) / (b | 0)),
  0x1c: (a, b) => a - b,
  0x1d: (a, b) => a % b,
  0x1e: Math.imul,
  0x21: (a, b) => a | b,
  0x22: (a, b) => a + b,
  0x24: (a, b) => (b < 32 ? a << b : 0),
  0x25: (a, b) => (b < 32 ? a >>> b : 0),
  0x26: (a, b) => a >> Math.min(b, 31),
  0x27: (a, b) => a ^ b,
  0x29: (a, b) => Number(a === b),
  0x2a: (a, b) => Number((a | 0) >= (b | 0)),
  0x2b: (a, b) => Number((a | 0) > (b | 0)),
  0x2c: (a, b) => Number((a | 0) <= (b | 0)),
  0x2d: (a, b) => Number((a | 0) < (b | 0)),
  0x2e: (a, b) => Number(a !== b),
};

/**
 * Null if any part of the variable is lost, or needs an operator that is not known here, such as
 * one for the value that a register had on entry. Throws `MalformedError` for damage.
 */
export function evaluate(expression: Uint8Array, machine: Machine): Whereabouts | null {
  const reader = new ByteReader(expression);
  const budget = new Budget(MAX_STEPS, 'steps in an expression');
  const stack: number[] = [];
  const pieces: number[] = [];
  let value: number[] | null = null;
  let isLost = false;

  const known = (number: number | null | undefined): number => {
    isLost ||= !Number.isFinite(number);
    return number ?? 0;
  };
  const pop = (): number => known(stack.pop());
  const push = (...numbers: (number | null | undefined)[]): void => {
    for (const number of numbers) stack.push(known(number) >>> 0);
  };
  const jump = (isTaken: boolean): void => {
    const distance = (reader.u16() << 16) >> 16;
    if (isTaken) reader.seek(reader.position + distance);
  };

  while (!reader.done && !isLost) {
    budget.spend();
    const code = reader.u8();
    const [unary, binary] = [UNARY[code], BINARY[code]];
    if (unary) push(unary(pop()));
    else if (binary) {
      const right = pop();
      push(binary(pop(), right));
    } else if (code >= 0x30 && code < 0x50) push(code - 0x30);
    else if (code >= 0x50 && code < 0x70) value = bytesOf(known(machine.register(code - 0x50)));
    else if (code >= 0x70 && code < 0x90)
      push(known(machine.register(code - 0x70)) + reader.sleb());
    else if (code >= 0x08 && code <= 0x0d) {
      const size = 1 << ((code - 0x08) >> 1);
      const unused = code & 1 ? 32 - 8 * size : 0;
      push((reader.unsigned(size) << unused) >> unused);
    } else {
      switch (code) {
        case 0x03: // addr
          push(reader.u32());
          break;
        case 0xa1: // addrx
          push(machine.indexedAddress(reader.uleb()));
          break;
        case 0x06: // deref
        case 0x94: // deref_size
          push(machine.read(pop(), code === 0x06 ? 4 : reader.u8()));
          break;
        case 0x10: // constu
        case 0x11: {
          // consts. clang writes -1 as 64 bits, of which a double keeps only the highest.
          const number = code === 0x10 ? reader.uleb() : reader.sleb();
          push(Number.isSafeInteger(number) ? number : null);
          break;
        }
        case 0x12: // dup
        case 0x14: // over
        case 0x15: // pick
          push(stack.at(code === 0x12 ? -1 : code === 0x14 ? -2 : -1 - reader.u8()));
          break;
        case 0x13: // drop
          pop();
          break;
        case 0x16: // swap
          push(pop(), pop());
          break;
        case 0x17: {
          // rot
          const [first, second, third] = [pop(), pop(), pop()];
          push(first, third, second);
          break;
        }
        case 0x23: // plus_uconst
          push(pop() + reader.uleb());
          break;
        case 0x28: // bra
        case 0x2f: // skip
          jump(code === 0x2f || pop() !== 0);
          break;
        case 0x91: // fbreg
          push(known(machine.frameBase()) + reader.sleb());
          break;
        case 0x9c: // call_frame_cfa
          push(machine.frameTop());
          break;
        case 0x9e: // implicit_value
          value = [...reader.take(reader.uleb()).subarray(0, MAX_PIECE)];
          break;
        case 0x9f: // stack_value
          value = bytesOf(pop());
          break;
        case 0x93: {
          // piece
          const [size, address] = [reader.uleb(), value ? 0 : pop()];
          if (size > MAX_PIECE) return null;
          for (let at = 0; at < size; at++) {
            pieces.push(known(value ? value[at] : machine.read(address + at, 1)));
          }
          value = null;
          break;
        }
        default:
          return null;
      }
    }
  }
  const bytes = pieces.length > 0 ? pieces : value;
  const found = bytes ? { bytes } : { address: pop() };
  return isLost ? null : found;
}

function bytesOf(number: number): number[] {
  return [0, 8, 16, 24].map((shift) => (number >>> shift) & 0xff);
}
