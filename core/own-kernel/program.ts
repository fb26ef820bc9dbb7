import { unlessMalformed } from '../debug-info/byte-reader';
import { readTypes, type Types } from '../debug-info/dwarf-types';
import type { Elf } from '../debug-info/elf';
import { Symbols, readSymbols } from '../debug-info/symbols';
import { findLayout, type Layout } from './layout';

/** All that a kernel's file says about that kernel. */
export interface Program {
  bytes: Uint8Array;
  elf: Elf;
  /** What the kernel adds to a physical address to reach it. */
  kernelBase: number;
  symbols: Symbols;
  /** Null without readable debug information. */
  types: Types | null;
  /** Null if the process table cannot be found. */
  layout: Layout | null;
}

/** A kernel boots without its symbols and DWARF, so damage there only loses them. */
export function readProgram(bytes: Uint8Array, elf: Elf): Program {
  const symbols = unlessMalformed(() => readSymbols(elf)) ?? new Symbols();
  const found = unlessMalformed(() => readTypes(elf));
  const types = found && describesC(found, symbols) ? found : null;
  const offsets = elf.segments.map(({ address, physical }) => address - physical);
  const kernelBase = Math.max(0, ...offsets);
  return { bytes, elf, kernelBase, symbols, types, layout: types && findLayout(symbols, types) };
}

/** xv6's Makefile gives the `.S` files DWARF of their own, even when the C files get none. */
function describesC({ variables }: Types, symbols: Symbols): boolean {
  if (symbols.get('ptable')) return !!variables.get('ptable')?.size;
  return [...variables.values()].some(({ size }) => size > 0);
}
