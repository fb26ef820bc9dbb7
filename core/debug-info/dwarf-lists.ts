import { ByteReader, MalformedError, type Budget } from './byte-reader';
import type { Entry, Root } from './dwarf-entries';
import { numberOf, type Value } from './dwarf-forms';
import type { Elf } from './elf';

export interface Range {
  address: number;
  end: number;
}

/** While the CPU is in the range, the expression says where a variable is. */
export interface Location extends Range {
  expression: Uint8Array;
}

const EMPTY = new Uint8Array();
const NEW_BASE = 0xffffffff;
/** DWARF 5 numbers the same kinds of item differently in its two kinds of list. */
const SHARED_ITEMS = ['end', 'indexed base', 'indexed pair', 'indexed length', 'offsets'] as const;
const RANGE_ITEMS = [...SHARED_ITEMS, 'base', 'pair', 'length'] as const;
const LOCATION_ITEMS = [...SHARED_ITEMS, 'default', 'base', 'pair', 'length', 'views'] as const;

/** Follows one unit's references into the tables of addresses, ranges and locations. */
export class UnitLists {
  constructor(
    private readonly sections: Elf['sections'],
    private readonly root: Root,
  ) {}

  addressOf(value: Value | undefined): number {
    if (!isIndex(value)) return numberOf(value);
    return this.reader('.debug_addr', numberOf(this.root.addressTable) + 4 * value.index).u32();
  }

  /** Null if the record says nothing about code. */
  rangesOf(entry: Entry, budget: Budget): Range[] | null {
    if (entry.ranges !== undefined) return this.list(entry.ranges, false, budget);
    if (entry.start === undefined) return null;
    const address = this.addressOf(entry.start);
    const end =
      entry.end === undefined ? address + numberOf(entry.length) : this.addressOf(entry.end);
    return [{ address, end }];
  }

  locationsOf(list: Value, budget: Budget): Location[] {
    return this.list(list, true, budget);
  }

  private list(value: Value, hasExpressions: boolean, budget: Budget): Location[] {
    if (this.root.version < 5) {
      const reader = this.reader(hasExpressions ? '.debug_loc' : '.debug_ranges', numberOf(value));
      return this.oldList(reader, hasExpressions, budget);
    }
    const section = hasExpressions ? '.debug_loclists' : '.debug_rnglists';
    const table = numberOf(hasExpressions ? this.root.locationTable : this.root.rangeTable);
    const offset = isIndex(value)
      ? table + this.reader(section, table + 4 * value.index).u32()
      : numberOf(value);
    return this.newList(this.reader(section, offset), hasExpressions, budget);
  }

  private oldList(reader: ByteReader, hasExpressions: boolean, budget: Budget): Location[] {
    const list: Location[] = [];
    for (let base = this.addressOf(this.root.start); ;) {
      budget.spend();
      const [first, second] = [reader.u32(), reader.u32()];
      if (first === 0 && second === 0) return list;
      if (first === NEW_BASE) base = second;
      else {
        const expression = hasExpressions ? reader.take(reader.u16()) : EMPTY;
        list.push({ address: base + first, end: base + second, expression });
      }
    }
  }

  private newList(reader: ByteReader, hasExpressions: boolean, budget: Budget): Location[] {
    const list: Location[] = [];
    const indexed = (): number => this.addressOf({ index: reader.uleb() });
    const add = (address: number, end: number): void => {
      list.push({ address, end, expression: hasExpressions ? reader.take(reader.uleb()) : EMPTY });
    };
    const addFrom = (address: number): void => add(address, address + reader.uleb());
    for (let base = this.addressOf(this.root.start); ;) {
      budget.spend();
      const item = (hasExpressions ? LOCATION_ITEMS : RANGE_ITEMS)[reader.u8()];
      if (item === 'end') return list;
      else if (item === 'base') base = reader.u32();
      else if (item === 'indexed base') base = indexed();
      else if (item === 'offsets') add(base + reader.uleb(), base + reader.uleb());
      else if (item === 'pair') add(reader.u32(), reader.u32());
      else if (item === 'indexed pair') add(indexed(), indexed());
      else if (item === 'length') addFrom(reader.u32());
      else if (item === 'indexed length') addFrom(indexed());
      // Neither of these is given a range, so neither is ever chosen.
      else if (item === 'default') add(0, 0);
      else if (item === 'views') for (let view = 0; view < 2; view++) reader.uleb();
      else throw new MalformedError('a list of addresses has an unknown item');
    }
  }

  private reader(section: string, offset: number): ByteReader {
    return new ByteReader(this.sections.get(section) ?? EMPTY).seek(offset);
  }
}

export function covers({ address, end }: Range, at: number): boolean {
  return address <= at && at < end;
}

function isIndex(value: Value | undefined): value is { index: number } {
  return typeof value === 'object' && value !== null && 'index' in value;
}
