import { ByteReader, MalformedError, stringAt } from './byte-reader';
import type { Elf } from './elf';

/** A place in the unit's table of addresses, of ranges or of locations. The attribute says which. */
export interface Index {
  index: number;
}

/** Strings are decoded only when asked for: most are never needed. */
export type Value = number | Uint8Array | (() => string) | Index | null;

export interface Unit {
  sections: Elf['sections'];
  version: number;
  /** Where the unit starts in its section. References count from there. */
  start: number;
  /** The unit's bytes, from its start, so that no read can leave it. */
  reader: ByteReader;
  /** Where its part of `.debug_str_offsets` starts. Its first record says, after using it. */
  stringOffsets?: number;
}

export const FORM_IMPLICIT_CONSTANT = 0x21;

const EMPTY = new Uint8Array();
const MAX_UNITS = 4096;

/** The units of `.debug_info` or `.debug_line`, each with its reader just past the version. */
export function unitsOf(sections: Elf['sections'], name: string): Unit[] {
  const section = new ByteReader(sections.get(name) ?? EMPTY);
  const units: Unit[] = [];
  while (!section.done) {
    if (units.length === MAX_UNITS) throw new MalformedError('it has too many source files');
    const start = section.position;
    const length = section.u32();
    const reader = new ByteReader(section.seek(start).take(4 + length)).seek(4);
    const version = reader.u16();
    if (version < 2 || version > 5) throw new MalformedError(`DWARF ${version} is not supported`);
    units.push({ sections, version, start, reader });
  }
  return units;
}

/** Reads one value of a `DW_FORM`. A reference comes back as an offset in `.debug_info`. */
export function readForm(unit: Unit, form: number): Value {
  const { reader, start } = unit;
  switch (form) {
    case 0x0b: // data1
    case 0x0c: // flag
      return reader.u8();
    case 0x05: // data2
      return reader.u16();
    case 0x01: // addr
    case 0x06: // data4
    case 0x10: // ref_addr
    case 0x17: // sec_offset
      return reader.u32();
    case 0x07: // data8, in which clang puts negative bit offsets
      return reader.u32() + (reader.u32() | 0) * 2 ** 32;
    case 0x0d: // sdata
      return reader.sleb();
    case 0x0f: // udata
      return reader.uleb();
    case 0x19: // flag_present
      return 1;
    case 0x11: // ref1
    case 0x12: // ref2
    case 0x13: // ref4
    case 0x14: // ref8
      return start + reader.unsigned(1 << (form - 0x11));
    case 0x15: // ref_udata
      return start + reader.uleb();
    case 0x0a: // block1
      return reader.take(reader.u8());
    case 0x03: // block2
      return reader.take(reader.u16());
    case 0x04: // block4
      return reader.take(reader.u32());
    case 0x09: // block
    case 0x18: // exprloc
      return reader.take(reader.uleb());
    case 0x1e: // data16
      return reader.take(16);
    case 0x08: {
      const text = reader.string();
      return () => text;
    }
    case 0x0e: // strp
      return stringIn(unit, '.debug_str', reader.u32());
    case 0x1f: // line_strp
      return stringIn(unit, '.debug_line_str', reader.u32());
    case 0x1a: // strx
      return indexedString(unit, reader.uleb());
    case 0x25: // strx1
    case 0x26: // strx2
    case 0x27: // strx3
    case 0x28: // strx4
      return indexedString(unit, reader.unsigned(form - 0x24));
    case 0x1b: // addrx
    case 0x22: // loclistx
    case 0x23: // rnglistx
      return { index: reader.uleb() };
    case 0x29: // addrx1
    case 0x2a: // addrx2
    case 0x2b: // addrx3
    case 0x2c: // addrx4
      return { index: reader.unsigned(form - 0x28) };
    case 0x20: // ref_sig8
      reader.take(8);
      return null;
    default:
      throw new MalformedError(`DWARF form ${form} is not supported`);
  }
}

export function textOf(value: Value | undefined): string {
  return typeof value === 'function' ? value() : '';
}

export function numberOf(value: Value | undefined, otherwise = 0): number {
  return typeof value === 'number' ? value : otherwise;
}

export function isAddressForm(form: number): boolean {
  return form === 0x01 || form === 0x1b || (form >= 0x29 && form <= 0x2c);
}

function stringIn(unit: Unit, section: string, offset: number): () => string {
  return () => stringAt(unit.sections.get(section) ?? EMPTY, offset);
}

function indexedString(unit: Unit, index: number): () => string {
  return () => {
    const offsets = new ByteReader(unit.sections.get('.debug_str_offsets') ?? EMPTY);
    const offset = offsets.seek((unit.stringOffsets ?? 0) + 4 * index).u32();
    return stringIn(unit, '.debug_str', offset)();
  };
}
