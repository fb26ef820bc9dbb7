/**
 * Finds a function's frame from its instructions, since xv6's linker script discards gcc's tables.
 * It follows every path, as an optimised function may set its frame up late, or on some paths only.
 */
import { Budget, ByteReader } from './byte-reader';
import type { Frame } from './dwarf-frames';
import { covers, type Range } from './dwarf-lists';
import { areaAt, type Elf } from './elf';
import { readInstruction, setOf, type Instruction } from './instruction';

const [ESP, EBP] = [4, 5];
const AT_ENTRY: Frame = { aboveEsp: 4, aboveEbp: null };
/** The return address and the caller's ebp. */
const LINK_SIZE = 8;
const MAX_VISITS = 100_000;

const PUSHES = setOf('06 0e 16 1e 50-57 68 6a 9c 1a0 1a8');
const POPS = setOf('07 17 1f 58-5f 8f 9d 1a1 1a9');
const BRANCHES = setOf('70-7f e0-e3 180-18f');
const JUMPS = setOf('e9 eb');
const ENDS = setOf('c2 c3 ca cb cf ea 10b');
const WRITES_RM = setOf('01 09 11 19 21 29 31 81 83 87 89 c1 c7');
const WRITES_REG = setOf('03 0b 13 1b 23 2b 33 87 8b 8d 140-14f');
const [CALL, LEAVE, LEA, POP_EBP] = [0xe8, 0xc9, 0x8d, 0x5d];

/** The frame before each instruction. The function is entered at the start of its first range. */
export function traceFrames(
  elf: Elf,
  ranges: Range[],
  neverReturns: (callee: number) => boolean,
): Map<number, Frame> {
  const frames = new Map<number, Frame>();
  const budget = new Budget(MAX_VISITS, 'instructions in a function');
  const atComputedJumps: Frame[] = [];

  function decode(address: number): [Instruction, next: number] {
    budget.spend();
    const area = areaAt(elf, address);
    const start = address - (area?.address ?? 0);
    const reader = new ByteReader(area?.content ?? new Uint8Array()).seek(start);
    return [readInstruction(reader), address + reader.position - start];
  }

  function follow(start: number, first: Frame, settled: ReadonlySet<number>): void {
    const pending: [number, Frame][] = [[start, first]];
    for (let item = pending.pop(); item; item = pending.pop()) {
      const [address, arriving] = item;
      if (settled.has(address) || !ranges.some((range) => covers(range, address))) continue;
      const known = frames.get(address);
      const frame = known ? common(known, arriving) : arriving;
      if (known?.aboveEsp === frame.aboveEsp && known.aboveEbp === frame.aboveEbp) continue;
      frames.set(address, frame);

      const [instruction, next] = decode(address);
      const { opcode, reg, immediate } = instruction;
      const [after, target] = [frameAfter(frame, instruction), (next + immediate) >>> 0];
      const isComputedJump = opcode === 0xff && reg === 4;
      if (isComputedJump) atComputedJumps.push(frame);
      if (BRANCHES.has(opcode) || JUMPS.has(opcode)) pending.push([target, after]);
      const ends = isComputedJump || JUMPS.has(opcode) || ENDS.has(opcode);
      if (!ends && !(opcode === CALL && neverReturns(target))) pending.push([next, after]);
    }
  }

  follow(ranges[0]?.address ?? 0, AT_ENTRY, new Set());
  if (atComputedJumps.length === 0) return frames;

  // What is left is the cases of a switch, and padding, which must not spoil what is known.
  const [atSwitch, settled] = [atComputedJumps.reduce(common), new Set(frames.keys())];
  for (const { address: start, end } of ranges) {
    for (let address = start; address < end; address = decode(address)[1]) {
      if (!frames.has(address)) follow(address, atSwitch, settled);
    }
  }
  return frames;
}

function common(a: Frame, b: Frame): Frame {
  return {
    aboveEsp: a.aboveEsp === b.aboveEsp ? a.aboveEsp : null,
    aboveEbp: a.aboveEbp === b.aboveEbp ? a.aboveEbp : null,
  };
}

function frameAfter({ aboveEsp, aboveEbp }: Frame, instruction: Instruction): Frame {
  const { opcode, mod, reg, rm, displacement, immediate, width } = instruction;
  const moved = (from: number | null, by: number): Frame => ({
    aboveEsp: from === null ? null : from + by,
    aboveEbp,
  });
  const copies = (from: number, to: number): boolean =>
    mod === 3 &&
    ((opcode === 0x89 && reg === from && rm === to) ||
      (opcode === 0x8b && rm === from && reg === to));

  if (opcode === LEAVE || (opcode === POP_EBP && aboveEbp !== null)) {
    return { aboveEsp: aboveEbp === null ? null : aboveEbp - 4, aboveEbp: null };
  }
  // Anywhere but straight after the first push, ebp is just a pointer to a local.
  if (copies(ESP, EBP)) return { aboveEsp, aboveEbp: aboveEsp === LINK_SIZE ? LINK_SIZE : null };
  if (copies(EBP, ESP)) return moved(aboveEbp, 0);
  if (opcode === LEA && reg === ESP && rm === EBP && mod > 0) return moved(aboveEbp, -displacement);

  const isPush = PUSHES.has(opcode) || (opcode === 0xff && reg === 6);
  if (isPush || (opcode === CALL && immediate === 0)) return moved(aboveEsp, width);
  if (POPS.has(opcode)) return moved(aboveEsp, -width);
  if (opcode === 0x60 || opcode === 0x61) return moved(aboveEsp, (opcode & 1 ? -8 : 8) * width);

  const isOnEsp = mod === 3 && rm === ESP;
  if (isOnEsp && (opcode === 0x81 || opcode === 0x83) && (reg === 0 || reg === 5)) {
    return moved(aboveEsp, reg === 0 ? -immediate : immediate);
  }
  const losesEsp = (isOnEsp && WRITES_RM.has(opcode)) || (reg === ESP && WRITES_REG.has(opcode));
  return moved(losesEsp ? null : aboveEsp, 0);
}
