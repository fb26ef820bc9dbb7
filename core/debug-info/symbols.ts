import { Budget, ByteReader, stringAt } from './byte-reader';
import type { Elf } from './elf';

const SYMBOL_SIZE = 16;
const MAX_SYMBOL_TEXT = 4_000_000;
const TYPE_NONE = 0;
const TYPE_FUNCTION = 2;
const UNDEFINED_SECTION = 0;
const FIRST_SPECIAL_SECTION = 0xff00;

export interface ElfSymbol {
  name: string;
  address: number;
  /** 0 for a label in assembly code. */
  size: number;
  isCode: boolean;
}

/** A program's names and their addresses. It is empty for a stripped file. */
export class Symbols {
  private readonly byName: Map<string, ElfSymbol>;

  constructor(private readonly all: ElfSymbol[] = []) {
    this.byName = new Map(all.map((symbol) => [symbol.name, symbol]));
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  get(name: string): ElfSymbol | undefined {
    return this.byName.get(name);
  }

  /** Where functions and assembly labels start, but not the pieces that the optimiser moves away. */
  get entries(): number[] {
    return this.all.flatMap((it) => (it.isCode && !/\.cold\b/.test(it.name) ? it.address : []));
  }

  /** The function or assembly label that an address belongs to. */
  functionAt(address: number): string | null {
    let nearest: ElfSymbol | undefined;
    for (const symbol of this.all) {
      if (symbol.address <= address && symbol.address >= (nearest?.address ?? 0)) {
        if (symbol.address !== nearest?.address || symbol.size > 0) nearest = symbol;
      }
    }
    if (!nearest?.isCode || (nearest.size > 0 && !contains(nearest, address))) return null;
    // The optimiser splits functions into pieces such as `sched.part.0` and `trap.cold`.
    return nearest.name.replace(/(?<=.)\..*/, '');
  }
}

export function contains(symbol: ElfSymbol | undefined, address: number): boolean {
  return !!symbol && address >= symbol.address && address < symbol.address + symbol.size;
}

export function readSymbols({ sections }: Elf): Symbols {
  const [table, names] = [sections.get('.symtab'), sections.get('.strtab')];
  if (!table || !names) return new Symbols();
  const budget = new Budget(MAX_SYMBOL_TEXT, 'symbols');
  const reader = new ByteReader(table);
  const symbols: ElfSymbol[] = [];
  while (!reader.done) {
    const [name, address, size] = [stringAt(names, reader.u32()), reader.u32(), reader.u32()];
    const [type, section] = [reader.u16() & 0xf, reader.u16()];
    budget.spend(SYMBOL_SIZE + name.length);
    if (name && section !== UNDEFINED_SECTION && section < FIRST_SPECIAL_SECTION) {
      symbols.push({ name, address, size, isCode: type === TYPE_FUNCTION || type === TYPE_NONE });
    }
  }
  return new Symbols(symbols);
}
