import { Budget, ByteReader, MalformedError } from './byte-reader';
import { covers, type Range } from './dwarf-lists';
import type { Elf } from './elf';

/** How far the function's first argument lies above each register, where that is known. */
export interface Frame {
  aboveEsp: number | null;
  aboveEbp: number | null;
}

interface Description extends Range {
  /** The offset of the record that it shares with others. */
  shared: number;
  program: Uint8Array;
}

const SHARED_RECORD = 0xffffffff;
const [ESP, EBP] = [4, 5];
const MAX_FUNCTIONS = 50_000;
const MAX_STEPS = 100_000;
/** The operands of the instructions that only say where registers are saved: numbers and blocks. */
const OTHER_OPERANDS: Record<number, string> = {
  ...{ 0x00: '', 0x05: 'nn', 0x06: 'n', 0x07: 'n', 0x08: 'n', 0x09: 'nn', 0x10: 'nb' },
  ...{ 0x11: 'nn', 0x14: 'nn', 0x15: 'nn', 0x16: 'nb', 0x2e: 'n' },
};

/** What `.debug_frame` says, which clang writes and gcc usually does not. */
export class FrameTable {
  private readonly shared = new Map<number, Uint8Array>();
  private readonly descriptions: Description[] = [];

  constructor({ sections }: Elf) {
    const budget = new Budget(MAX_FUNCTIONS, 'frames');
    const section = new ByteReader(sections.get('.debug_frame') ?? new Uint8Array());
    while (!section.done) {
      budget.spend();
      const [offset, record] = [section.position, section.take(section.u32())];
      if (record.length === 0) continue;
      const reader = new ByteReader(record);
      const shared = reader.u32();
      if (shared === SHARED_RECORD) this.shared.set(offset, record.subarray(4));
      else {
        const address = reader.u32();
        const end = address + reader.u32();
        if (address > 0)
          this.descriptions.push({ address, end, shared, program: record.subarray(12) });
      }
    }
  }

  /** Null if the table does not cover the address. Throws for damage. */
  frameAt(address: number): Frame | null {
    const description = this.descriptions.find((it) => covers(it, address));
    const shared = description && this.shared.get(description.shared);
    if (!description || !shared) return null;
    const header = new ByteReader(shared);
    const version = header.u8();
    if (header.string() !== '') return null;
    if (version >= 4) header.take(2);
    const [codeUnit, dataUnit] = [header.uleb(), header.sleb()];
    header.uleb();

    const budget = new Budget(MAX_STEPS, 'frame records');
    let [at, register, offset] = [description.address, -1, 0];
    const remembered: [number, number][] = [];
    for (const reader of [header, new ByteReader(description.program)]) {
      while (!reader.done && at <= address) {
        budget.spend();
        const code = reader.u8();
        if (code >= 0xc0) continue;
        else if (code >= 0x80) reader.uleb();
        else if (code >= 0x40) at += (code - 0x40) * codeUnit;
        else if (code === 0x01) at = reader.u32();
        else if (code >= 0x02 && code <= 0x04) at += reader.unsigned(1 << (code - 2)) * codeUnit;
        else if (code === 0x0a) remembered.push([register, offset]);
        else if (code === 0x0b) [register, offset] = remembered.pop() ?? [-1, 0];
        else if (code === 0x0c) [register, offset] = [reader.uleb(), reader.uleb()];
        else if (code === 0x0d) register = reader.uleb();
        else if (code === 0x0e) offset = reader.uleb();
        else if (code === 0x12) [register, offset] = [reader.uleb(), reader.sleb() * dataUnit];
        else if (code === 0x13) offset = reader.sleb() * dataUnit;
        else if (code === 0x0f) {
          skip(reader, 'b');
          register = -1;
        } else skip(reader, OTHER_OPERANDS[code]);
      }
    }
    return {
      aboveEsp: register === ESP ? offset : null,
      aboveEbp: register === EBP ? offset : null,
    };
  }
}

function skip(reader: ByteReader, operands: string | undefined): void {
  if (operands === undefined) throw new MalformedError('a frame record is not valid');
  for (const operand of operands) {
    const number = reader.uleb();
    if (operand === 'b') reader.take(number);
  }
}
