/** Decodes just enough of a 32-bit x86 instruction to tell where it goes, reads and writes. */
import { ESP, EBP, FLOW, type Flow } from './steps';

export const MAX_INSTRUCTION_BYTES = 15;
/** In place of a register or a segment. */
export const NONE = -1;

/** Those that a stepper must treat apart. `device` also stands for any other source of news. */
export const KIND = { plain: 0, string: 1, device: 2, sti: 3, popf: 4, hlt: 5, int: 6 } as const;
export type Kind = (typeof KIND)[keyof typeof KIND];

export interface Instruction {
  flow: Flow;
  kind: Kind;
  /** It is sure to touch only registers, and to raise no fault. Most others do no more. */
  isInert: boolean;
  /** Its memory operand is at the sum of these, with `index` shifted left by `scale`. */
  segment: number;
  base: number;
  index: number;
  scale: number;
  displacement: number;
  /** The register that holds a bit's number, which may lie outside the operand. */
  bitIndex: number;
  /** The bytes read and written at the operand. A string instruction's are at ESI and EDI. */
  loads: number;
  stores: number;
  /** The bytes written just below the stack pointer. */
  pushes: number;
  /** What a call or a return adds to the stack pointer. */
  stackChange: number;
  /** For a string instruction: the bytes read at EDI, and whether it repeats ECX times. */
  scans: number;
  repeats: boolean;
}

const SEGMENT_PREFIXES = [0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65];
const PREFIX = { operandSize: 0x66, addressSize: 0x67, lock: 0xf0, repne: 0xf2, rep: 0xf3 };
const ESCAPE = 0x0f;
/** Ranges of the commonest arithmetic and moves. */
const INERT_OPCODES = [
  ...[0x00, 0x08, 0x10, 0x18, 0x20, 0x28, 0x30, 0x38].map((first) => [first, first + 5] as const),
  ...([
    [0x40, 0x4f],
    [0x80, 0x8b],
    [0x8d, 0x8d],
    [0x90, 0x99],
    [0xa8, 0xa9],
    [0xb0, 0xc1],
  ] as const),
];
/** For the opcodes D8 to DF, by the ModRM's middle field: the bytes read, or written if negative. */
const FPU_ACCESSES = [
  [4, 4, 4, 4, 4, 4, 4, 4],
  [4, 0, -4, -4, 28, 2, -28, -2],
  [4, 4, 4, 4, 4, 4, 4, 4],
  [4, -4, -4, -4, 0, 10, 0, -10],
  [8, 8, 8, 8, 8, 8, 8, 8],
  [8, -8, -8, -8, 108, 0, -108, -2],
  [2, 2, 2, 2, 2, 2, 2, 2],
  [2, -2, -2, -2, 10, 8, -10, -8],
];
/** The same for 0F 00, 0F 01 and 0F AE: descriptor tables, and saving the FPU. */
const SYSTEM_ACCESSES: Record<number, number[]> = {
  0x00: [-2, -2, 2, 2, 2, 2, 0, 0],
  0x01: [-6, -6, 6, 6, -2, 0, 2, 0],
  0xae: [-512, 512, 4, -4, 0, 0, 0, 0],
};

/** `code` starts with the instruction. One that is not known reads and writes nothing. */
export function decode(code: Uint8Array): Instruction {
  return new Decoder(code).decode();
}

class Decoder {
  private readonly result: Instruction = {
    flow: FLOW.plain,
    kind: KIND.plain,
    isInert: false,
    segment: NONE,
    base: NONE,
    index: NONE,
    scale: 0,
    displacement: 0,
    bitIndex: NONE,
    loads: 0,
    stores: 0,
    pushes: 0,
    stackChange: 0,
    scans: 0,
    repeats: false,
  };
  private readonly prefixes: number[] = [];
  private at = 0;
  /** The size of an operand that is not a byte. */
  private word = 4;

  constructor(private readonly code: Uint8Array) {}

  decode(): Instruction {
    const known = [...SEGMENT_PREFIXES, ...Object.values(PREFIX)];
    let opcode = this.byte();
    for (; known.includes(opcode); opcode = this.byte()) {
      this.prefixes.push(opcode);
      if (SEGMENT_PREFIXES.includes(opcode)) this.result.segment = SEGMENT_PREFIXES.indexOf(opcode);
    }
    if (this.prefixes.includes(PREFIX.operandSize)) this.word = 2;
    if (opcode === ESCAPE) this.twoByte(this.byte());
    else if (!this.control(opcode) && !this.stack(opcode) && !this.string(opcode))
      this.data(opcode);
    const { result } = this;
    const isJump = result.flow === FLOW.test || opcode === 0xe9 || opcode === 0xeb;
    const isSafe = isJump || INERT_OPCODES.some(([first, last]) => within(opcode, first, last));
    result.isInert = isSafe && this.prefixes.length === 0 && result.loads + result.stores === 0;
    return result;
  }

  private control(opcode: number): boolean {
    const { result } = this;
    if (within(opcode, 0x70, 0x7f) || within(opcode, 0xe0, 0xe3)) result.flow = FLOW.test;
    else if (within(opcode, 0xe9, 0xeb)) result.flow = FLOW.jump;
    else if (opcode === 0xe8) this.call();
    else if (opcode === 0xc2 || opcode === 0xc3) {
      result.flow = FLOW.return;
      result.stackChange = this.word + (opcode === 0xc2 ? this.byte() + 256 * this.byte() : 0);
    } else if (opcode === 0xcf) result.flow = FLOW.interruptReturn;
    else if (within(opcode, 0xcc, 0xcd)) result.kind = KIND.int;
    else if (within(opcode, 0xe4, 0xe7) || within(opcode, 0xec, 0xef)) result.kind = KIND.device;
    else if (opcode === 0xfb) result.kind = KIND.sti;
    else if (opcode === 0xf4) result.kind = KIND.hlt;
    else if (opcode === 0x9d) result.kind = KIND.popf;
    else return false;
    return true;
  }

  private stack(opcode: number): boolean {
    const { result, word } = this;
    const isPush = [0x06, 0x0e, 0x16, 0x1e, 0x68, 0x6a, 0x9c, 0xc8].includes(opcode);
    if (isPush || within(opcode, 0x50, 0x57)) result.pushes = word;
    else if (opcode === 0x60) result.pushes = 8 * word;
    else if (opcode === 0x8f) {
      this.operand(0, word);
      // A pop works out its address after it has moved the stack pointer.
      if (result.base === ESP) result.displacement += word;
    } else return false;
    return true;
  }

  private string(opcode: number): boolean {
    const { result } = this;
    const size = this.sizeOf(opcode);
    const pair = opcode & ~1;
    if (![0x6c, 0x6e, 0xa4, 0xa6, 0xaa, 0xac, 0xae].includes(pair)) return false;
    result.kind = KIND.string;
    result.repeats = this.prefixes.includes(PREFIX.rep) || this.prefixes.includes(PREFIX.repne);
    if ([0x6e, 0xa4, 0xa6, 0xac].includes(pair)) result.loads = size;
    if ([0x6c, 0xa4, 0xaa].includes(pair)) result.stores = size;
    if ([0xa6, 0xae].includes(pair)) result.scans = size;
    return true;
  }

  private data(opcode: number): void {
    const { result, word, middle } = this;
    const size = this.sizeOf(opcode);
    if (opcode < 0x40 && (opcode & 7) < 4) {
      const isCompare = opcode >= 0x38;
      this.operand(size, isCompare || opcode & 2 ? 0 : size);
    } else if (within(opcode, 0x80, 0x83)) this.operand(size, middle === 7 ? 0 : size);
    else if ([0x84, 0x85, 0x8a, 0x8b].includes(opcode)) this.operand(size, 0);
    else if ([0x88, 0x89, 0xc6, 0xc7].includes(opcode)) this.operand(0, size);
    else if ([0x86, 0x87, 0xc0, 0xc1, 0xd0, 0xd1, 0xd2, 0xd3, 0xfe].includes(opcode))
      this.operand(size, size);
    else if (opcode === 0x69 || opcode === 0x6b) this.operand(word, 0);
    else if (opcode === 0x8c) this.operand(0, 2);
    else if (opcode === 0x8e) this.operand(2, 0);
    else if (within(opcode, 0xa0, 0xa3)) {
      result.displacement = this.int32();
      result[opcode < 0xa2 ? 'loads' : 'stores'] = size;
    } else if (within(opcode, 0xd8, 0xdf)) this.access(FPU_ACCESSES[opcode - 0xd8]?.[middle]);
    else if (within(opcode, 0xf6, 0xf7)) this.operand(size, within(middle, 2, 3) ? size : 0);
    else if (opcode === 0xff) {
      this.operand(word, middle < 2 ? word : 0);
      if (middle === 2) this.call();
      else if (middle === 4 || middle === 5) result.flow = FLOW.jump;
      else if (middle === 6) result.pushes = word;
    }
  }

  private twoByte(opcode: number): void {
    const { result, word, middle } = this;
    if (within(opcode, 0x80, 0x8f)) result.flow = FLOW.test;
    else if (within(opcode, 0x40, 0x4f) || [0xaf, 0xb8, 0xbc, 0xbd].includes(opcode))
      this.operand(word, 0);
    else if (within(opcode, 0x90, 0x9f)) this.operand(0, 1);
    else if ([0xb6, 0xb7, 0xbe, 0xbf].includes(opcode)) this.operand(1 + (opcode & 1), 0);
    else if (opcode === 0xa0 || opcode === 0xa8) result.pushes = word;
    else if ([0xa3, 0xab, 0xb3, 0xbb].includes(opcode)) {
      result.bitIndex = middle;
      this.operand(word, opcode === 0xa3 ? 0 : word);
    } else if (opcode === 0xba) this.operand(word, middle === 4 ? 0 : word);
    else if ([0xa4, 0xa5, 0xac, 0xad].includes(opcode)) this.operand(word, word);
    else if ([0xb0, 0xb1, 0xc0, 0xc1].includes(opcode))
      this.operand(this.sizeOf(opcode), this.sizeOf(opcode));
    else if (opcode === 0xc7 && middle === 1) this.operand(8, 8);
    else if ([0x30, 0x31, 0x32, 0xc7].includes(opcode)) result.kind = KIND.device;
    else this.access(SYSTEM_ACCESSES[opcode]?.[middle] ?? this.vectorMove(opcode));
  }

  /** The bytes that an MMX or SSE move reads, or writes if negative. */
  private vectorMove(opcode: number): number {
    const isSingle = this.prefixes.includes(PREFIX.rep);
    const floats = isSingle ? 4 : this.prefixes.includes(PREFIX.repne) ? 8 : 16;
    const integers = isSingle || this.word === 2 ? 16 : 8;
    const sizes: Record<number, number> = {
      ...{ 0x10: floats, 0x11: -floats, 0x12: 8, 0x13: -8, 0x16: 8, 0x17: -8 },
      ...{ 0x28: 16, 0x29: -16, 0x2b: -16, 0x6e: 4, 0x6f: integers, 0x7e: isSingle ? 8 : -4 },
      ...{ 0x7f: -integers, 0xc3: -4, 0xd6: -8, 0xe7: -integers },
    };
    return sizes[opcode] ?? 0;
  }

  private call(): void {
    Object.assign(this.result, { flow: FLOW.call, pushes: this.word, stackChange: -this.word });
  }

  private access(signedSize = 0): void {
    if (signedSize !== 0) this.operand(Math.max(signedSize, 0), Math.max(-signedSize, 0));
  }

  /** Reads the ModRM byte and what follows it. The sizes count only if it names memory. */
  private operand(loads: number, stores: number): void {
    const { result } = this;
    const modRm = this.byte();
    const mode = modRm >> 6;
    // No compiler uses 16-bit addresses.
    if (mode === 3 || this.prefixes.includes(PREFIX.addressSize)) return;
    [result.loads, result.stores, result.base] = [loads, stores, modRm & 7];
    if (result.base === ESP) {
      const sib = this.byte();
      const index = (sib >> 3) & 7;
      [result.scale, result.index, result.base] = [sib >> 6, index === ESP ? NONE : index, sib & 7];
    }
    if (mode === 0 && result.base === EBP) result.base = NONE;
    if (mode === 1) result.displacement = (this.byte() << 24) >> 24;
    else if (mode === 2 || result.base === NONE) result.displacement = this.int32();
  }

  /** The middle field of the ModRM byte that comes next: a register, or more of the opcode. */
  private get middle(): number {
    return ((this.code[this.at] ?? 0) >> 3) & 7;
  }

  private sizeOf(opcode: number): number {
    return opcode & 1 ? this.word : 1;
  }

  private byte(): number {
    return this.code[this.at++] ?? 0;
  }

  private int32(): number {
    return this.byte() | (this.byte() << 8) | (this.byte() << 16) | (this.byte() << 24);
  }
}

function within(value: number, first: number, last: number): boolean {
  return value >= first && value <= last;
}
