import type { ByteReader } from './byte-reader';

/** As much of a 32-bit x86 instruction as it takes to find its end and its effect on the stack. */
export interface Instruction {
  /** One that starts with 0x0f is 0x100 more than its second byte. */
  opcode: number;
  /** The fields of its ModRM byte, or -1 without one. */
  mod: number;
  reg: number;
  rm: number;
  displacement: number;
  /** Signed. For a jump, it counts from the next instruction. */
  immediate: number;
  /** How many bytes a push or a pop would move. */
  width: number;
}

const PREFIXES = setOf('26 2e 36 3e 64-67 f0 f2 f3');
const WITH_MODRM = setOf(
  '00-03 08-0b 10-13 18-1b 20-23 28-2b 30-33 38-3b 62 63 69 6b 80-8f c0 c1 c4-c7 d0-d3 d8-df f6 f7',
  'fe ff 100-103 10d 110-12f 138 13a 140-176 178-17f 190-19f 1a3-1a5 1ab-1c7 1d0-1ff',
);
const WITH_BYTE = setOf(
  '04 0c 14 1c 24 2c 34 3c 6a 6b 70-80 82 83 a8 b0-b7 c0 c1 c6 cd d4 d5 e0-e7 eb',
  '13a 170-173 1a4 1ac 1ba 1c2 1c4-1c6',
);
const WITH_WORD = setOf('05 0d 15 1d 25 2d 35 3d 68 69 81 a9 b8-bf c7 e8 e9 180-18f');
const ODD_SIZES: Record<number, number> = {
  ...{ 0xa0: 4, 0xa1: 4, 0xa2: 4, 0xa3: 4 },
  ...{ 0xc2: 2, 0xca: 2, 0xc8: 3, 0x9a: 6, 0xea: 6 },
};

/** Leaves the reader at the next one. No compiler uses 16-bit addresses, so they are not read. */
export function readInstruction(reader: ByteReader): Instruction {
  let [opcode, width] = [reader.u8(), 4];
  for (; PREFIXES.has(opcode); opcode = reader.u8()) if (opcode === 0x66) width = 2;
  if (opcode === 0x0f) opcode = 0x100 + reader.u8();
  if (opcode === 0x138 || opcode === 0x13a) reader.u8();
  let [mod, reg, rm, displacement] = [-1, -1, -1, 0];
  if (WITH_MODRM.has(opcode)) {
    const modrm = reader.u8();
    [mod, reg, rm] = [modrm >> 6, (modrm >> 3) & 7, modrm & 7];
    const base = mod !== 3 && rm === 4 ? reader.u8() & 7 : rm;
    displacement = signed(reader, mod === 1 ? 1 : mod === 2 || (mod === 0 && base === 5) ? 4 : 0);
  }
  // Of the instructions that share these two opcodes, only `test` has an operand.
  const hasByte = WITH_BYTE.has(opcode) || (opcode === 0xf6 && reg < 2);
  const hasWord = WITH_WORD.has(opcode) || (opcode === 0xf7 && reg < 2);
  const immediate = signed(reader, hasByte ? 1 : hasWord ? width : (ODD_SIZES[opcode] ?? 0));
  return { opcode, mod, reg, rm, displacement, immediate, width };
}

/** From opcodes in hexadecimal, and ranges of them such as `70-7f`. */
export function setOf(...lists: string[]): Set<number> {
  const ranges = lists.flatMap((list) => list.split(' '));
  return new Set(
    ranges.flatMap((range) => {
      const [first = 0, last = first] = range.split('-').map((it) => parseInt(it, 16));
      return Array.from({ length: last - first + 1 }, (_, at) => first + at);
    }),
  );
}

function signed(reader: ByteReader, size: number): number {
  const unused = 32 - 8 * Math.min(size, 4);
  return (reader.unsigned(size) << unused) >> unused;
}
