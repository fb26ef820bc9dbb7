import { Budget, ByteReader, MalformedError, unlessMalformed } from './byte-reader';
import { readEntries, type Entries, type Entry } from './dwarf-entries';
import { numberOf, textOf, type Value } from './dwarf-forms';
import { definitionsIn, type Definitions } from './dwarf-functions';
import type { Elf } from './elf';

export interface Member {
  name: string;
  offset: number;
  type: CType;
  /** A bit field is `width` bits of the `type.size` bytes at `offset`, above the lowest `shift`. */
  bits?: { shift: number; width: number };
}

/** Source files that define a struct alike share one object, so `===` compares types. */
export interface StructType {
  kind: 'struct';
  /** Its tag, or '' if it has none. */
  name: string;
  size: number;
  members: Member[];
}

/** A C type with typedefs and qualifiers removed. */
export type CType =
  | { kind: 'integer'; size: number; signed: boolean; means?: 'truth' | 'character' }
  | { kind: 'enum'; size: number; names: Map<number, string> }
  | { kind: 'array'; size: number; element: CType; count: number }
  | { kind: 'pointer'; size: number; target(): CType }
  | { kind: 'other'; size: number }
  | StructType;

const TAG = {
  array: 0x01,
  enumeration: 0x04,
  parameter: 0x05,
  member: 0x0d,
  pointer: 0x0f,
  struct: 0x13,
  typedef: 0x16,
  base: 0x24,
  const: 0x26,
  variable: 0x34,
  volatile: 0x35,
  restrict: 0x37,
  atomic: 0x47,
};
const [ENCODING_BOOLEAN, ENCODING_FLOAT] = [2, 4];
const SIGNED_ENCODINGS = [5, 6];
const PLUS_CONSTANT = 0x23;
const MAX_DEPTH = 32;
const MAX_DIMENSIONS = 8;
const MAX_BIT_FIELD_BYTES = 4;
const MAX_NAME_TEXT = 8_000_000;
const UNKNOWN: CType = { kind: 'other', size: 0 };

export interface Types {
  /** The types of the variables that are declared outside functions, static or not. */
  variables: Map<string, CType>;
  structs: Map<string, CType>;
  /** These come with the types, since reading the records is most of the work for either. */
  definitions: Definitions;
}

/** `isWanted` is asked about each variable, with the source file that was being compiled. */
export function readTypes(elf: Elf, isWanted?: (name: string, file: string) => boolean): Types {
  const entries = readEntries(elf);
  const types: Types = {
    variables: new Map(),
    structs: new Map(),
    definitions: definitionsIn(elf, entries),
  };
  const resolver = new TypeResolver(entries, types.structs);
  for (const root of entries.roots) {
    for (const entry of root.children) {
      if (entry.tag !== TAG.variable && entry.tag !== TAG.struct) continue;
      const table = entry.tag === TAG.variable ? types.variables : types.structs;
      const name = resolver.nameOf(entry);
      if (entry.tag === TAG.variable && isWanted?.(name, textOf(root.name)) === false) continue;
      // A file may see only `extern struct cpu cpus[];`, so go on until one gives the size.
      if (name && !table.get(name)?.size) table.set(name, resolver.resolve(entry, 0));
    }
  }
  return types;
}

/** Gives the type of any variable or parameter among these records. */
export function typeReader(entries: Entries): (variable: Entry) => CType {
  const structs: Types['structs'] = new Map();
  const resolver = new TypeResolver(entries, structs);
  for (const entry of entries.roots.flatMap((root) => root.children)) {
    const name = entry.tag === TAG.struct ? resolver.nameOf(entry) : '';
    if (name && !structs.get(name)?.size) structs.set(name, resolver.resolve(entry, 0));
  }
  return (variable) => unlessMalformed(() => resolver.resolve(variable, 0)) ?? UNKNOWN;
}

export function memberOf(type: CType | undefined, name: string): Member | undefined {
  return type?.kind === 'struct' ? type.members.find((member) => member.name === name) : undefined;
}

class TypeResolver {
  private readonly resolved = new Map<Entry, CType>();
  private readonly structsByShape = new Map<string, StructType>();
  private readonly budget = new Budget(MAX_NAME_TEXT, 'names');

  constructor(
    private readonly entries: Entries,
    /** Complete by the time that anyone follows a pointer. */
    private readonly structs: Types['structs'],
  ) {}

  nameOf(entry: Entry): string {
    // GCC leaves the name out of a definition that follows an `extern` declaration.
    const declaration = this.entries.byOffset.get(numberOf(entry.declaration, -1));
    const name = textOf(entry.name ?? declaration?.name);
    this.budget.spend(name.length);
    return name;
  }

  resolve(entry: Entry, depth: number): CType {
    if (depth > MAX_DEPTH) throw new MalformedError('a type contains itself');
    const type = this.resolved.get(entry) ?? this.build(entry, depth);
    this.resolved.set(entry, type);
    return type;
  }

  private target(entry: Entry, depth: number): CType {
    const target = this.entries.byOffset.get(numberOf(entry.type, -1));
    return target ? this.resolve(target, depth + 1) : UNKNOWN;
  }

  private build(entry: Entry, depth: number): CType {
    const size = numberOf(entry.byteSize);
    switch (entry.tag) {
      case TAG.variable:
      case TAG.parameter:
      case TAG.restrict:
      case TAG.typedef:
      case TAG.const:
      case TAG.volatile:
      case TAG.atomic:
        return this.target(entry, depth);
      case TAG.pointer:
        return { kind: 'pointer', size: 4, target: () => this.pointee(entry) };
      case TAG.base: {
        const encoding = numberOf(entry.encoding);
        if (encoding === ENCODING_FLOAT) return { kind: 'other', size };
        const type = {
          kind: 'integer',
          size,
          signed: SIGNED_ENCODINGS.includes(encoding),
        } as const;
        if (encoding === ENCODING_BOOLEAN) return { ...type, means: 'truth' };
        return size === 1 && this.nameOf(entry) === 'char' ? { ...type, means: 'character' } : type;
      }
      case TAG.enumeration: {
        const names = entry.children.map((it) => [numberOf(it.constant), this.nameOf(it)] as const);
        return { kind: 'enum', size, names: new Map(names) };
      }
      case TAG.array:
        return entry.children
          .slice(0, MAX_DIMENSIONS)
          .reduceRight(arrayOf, this.target(entry, depth));
      case TAG.struct:
        return this.struct(entry, size, depth);
      default:
        return { kind: 'other', size };
    }
  }

  private struct(entry: Entry, size: number, depth: number): StructType {
    const members = entry.children
      .filter((child) => child.tag === TAG.member)
      .map((child) => this.member(child, depth));
    const name = this.nameOf(entry);
    const places = members.map((it) => `${it.name} ${it.offset} ${it.type.kind} ${it.type.size}`);
    const shape = [name, size, ...places].join();
    const alike = name ? this.structsByShape.get(shape) : undefined;
    const type = alike ?? { kind: 'struct', name, size, members };
    this.structsByShape.set(shape, type);
    return type;
  }

  private member(entry: Entry, depth: number): Member {
    const [name, offset] = [this.nameOf(entry), offsetOf(entry.memberOffset)];
    const whole = { name, offset, type: this.target(entry, depth) };
    return entry.bitSize === undefined ? whole : bitField(whole, entry);
  }

  /** Runs long after the file was read, so damage that it meets only hides the type. */
  private pointee(pointer: Entry): CType {
    const type = unlessMalformed(() => this.target(pointer, 0)) ?? UNKNOWN;
    const isOnlyDeclared = type.kind === 'struct' && type.size === 0;
    return isOnlyDeclared ? (this.structs.get(type.name) ?? type) : type;
  }
}

/** Narrows a member to the bytes that hold its bits, which in a packed struct can be any. */
function bitField({ name, offset, type }: Member, entry: Entry): Member {
  const width = numberOf(entry.bitSize);
  // The older way counts down from the top bit of a whole number at the member's offset.
  const top = 8 * (offset + numberOf(entry.byteSize, type.size)) - numberOf(entry.bitsFromTop);
  const first = numberOf(entry.bitsFromStart, top - width);
  const shift = first % 8;
  const size = Math.ceil((shift + width) / 8);
  if (first < 0 || width < 1 || size > MAX_BIT_FIELD_BYTES) return { name, offset, type: UNKNOWN };
  return { name, offset: Math.floor(first / 8), type: { ...type, size }, bits: { shift, width } };
}

function arrayOf(element: CType, range: Entry): CType {
  const count = Math.max(0, numberOf(range.count, numberOf(range.upperBound, -1) + 1));
  return { kind: 'array', size: element.size * count, element, count };
}

/** DWARF 2 gives a member's offset as a little program: "add this constant". */
function offsetOf(value: Value | undefined): number {
  if (!(value instanceof Uint8Array)) return numberOf(value);
  const program = new ByteReader(value);
  if (program.u8() !== PLUS_CONSTANT) throw new MalformedError('a member has no fixed offset');
  return program.uleb();
}
