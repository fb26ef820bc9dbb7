import { Budget, ByteReader, MalformedError } from './byte-reader';
import {
  FORM_IMPLICIT_CONSTANT,
  isAddressForm,
  readForm,
  unitsOf,
  type Unit,
  type Value,
} from './dwarf-forms';
import type { Elf } from './elf';

/** The `DW_AT` codes that are always kept. */
const OF_TYPES = {
  0x03: 'name',
  0x0b: 'byteSize',
  0x0c: 'bitsFromTop',
  0x0d: 'bitSize',
  0x10: 'lineTable',
  0x1b: 'folder',
  0x1c: 'constant',
  0x2f: 'upperBound',
  0x37: 'count',
  0x38: 'memberOffset',
  0x3a: 'file',
  0x3b: 'line',
  0x3c: 'isDeclaration',
  0x3e: 'encoding',
  0x47: 'declaration',
  0x49: 'type',
  0x6b: 'bitsFromStart',
  0x72: 'stringOffsets',
} as const;
/** Only the debugger needs these, and keeping them would slow every boot. */
const OF_CODE = {
  ...OF_TYPES,
  0x02: 'location',
  0x11: 'start',
  0x12: 'end',
  0x31: 'origin',
  0x34: 'isArtificial',
  0x40: 'frameBase',
  0x55: 'ranges',
  0x58: 'callFile',
  0x59: 'callLine',
  0x73: 'addressTable',
  0x74: 'rangeTable',
  0x87: 'neverReturns',
  0x8c: 'locationTable',
} as const;
/** `length` is an `end` that counts from the start. */
type Attribute = (typeof OF_CODE)[keyof typeof OF_CODE] | 'length';
type Attributes = Record<number, Attribute | undefined>;

/** One node of DWARF's tree: a type, a member, a variable, a function. */
export type Entry = { tag: number; children: Entry[] } & { [name in Attribute]?: Value };

export type Root = Entry & { version: number };

export interface Entries {
  /** One for each source file that was compiled. */
  roots: Root[];
  byOffset: Map<number, Entry>;
}

interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  fields: { attribute: Attribute | undefined; form: number; constant: number }[];
}

/** Entries and attributes together. An xv6 kernel has about 50,000. */
const MAX_ITEMS = 2_000_000;

export function readEntries({ sections }: Elf, kept: 'types' | 'code' = 'types'): Entries {
  const attributes = kept === 'code' ? OF_CODE : OF_TYPES;
  const budget = new Budget(MAX_ITEMS, 'debug records');
  const byOffset = new Map<number, Entry>();
  const roots = unitsOf(sections, '.debug_info').flatMap((unit) =>
    readTree(unit, readAbbreviations(unit, attributes, budget), byOffset, budget).map((root) =>
      Object.assign(root, { version: unit.version }),
    ),
  );
  return { roots, byOffset };
}

/** Reads the rest of the unit's header, and the table of record shapes that it points to. */
function readAbbreviations(
  unit: Unit,
  attributes: Attributes,
  budget: Budget,
): Map<number, Abbreviation> {
  const header = unit.reader;
  const [addressSize, offset] =
    unit.version === 5 ? [header.u16() >> 8, header.u32()] : [header.u32(), header.u8()].reverse();
  if (addressSize !== 4) throw new MalformedError('its addresses are not 32 bits long');

  const table = unit.sections.get('.debug_abbrev') ?? new Uint8Array();
  const reader = new ByteReader(table).seek(offset ?? 0);
  const abbreviations = new Map<number, Abbreviation>();
  for (let code = reader.uleb(); code !== 0; code = reader.uleb()) {
    const shape: Abbreviation = { tag: reader.uleb(), hasChildren: reader.u8() > 0, fields: [] };
    for (;;) {
      budget.spend();
      const [name, form] = [reader.uleb(), reader.uleb()];
      if (name === 0 && form === 0) break;
      const constant = form === FORM_IMPLICIT_CONSTANT ? reader.sleb() : 0;
      const isLength = attributes[name] === 'end' && !isAddressForm(form);
      shape.fields.push({ attribute: isLength ? 'length' : attributes[name], form, constant });
    }
    abbreviations.set(code, shape);
  }
  return abbreviations;
}

function readTree(
  unit: Unit,
  abbreviations: Map<number, Abbreviation>,
  byOffset: Map<number, Entry>,
  budget: Budget,
): Entry[] {
  const roots: Entry[] = [];
  const open = [roots];
  while (!unit.reader.done) {
    budget.spend();
    const offset = unit.start + unit.reader.position;
    const code = unit.reader.uleb();
    if (code === 0) {
      if (open.length > 1) open.pop();
      continue;
    }
    const shape = abbreviations.get(code);
    if (!shape) throw new MalformedError('a debug record has an unknown shape');
    budget.spend(shape.fields.length + 3);
    const entry: Entry = { tag: shape.tag, children: [] };
    for (const { attribute, form, constant } of shape.fields) {
      const value = form === FORM_IMPLICIT_CONSTANT ? constant : readForm(unit, form);
      if (attribute) entry[attribute] = value;
    }
    if (typeof entry.stringOffsets === 'number') unit.stringOffsets = entry.stringOffsets;
    byOffset.set(offset, entry);
    open.at(-1)?.push(entry);
    if (shape.hasChildren) open.push(entry.children);
  }
  return roots;
}
