import type { CType } from '../debug-info/dwarf-types';
import type { CodePlace } from './view';

/** A function at an address: a real one, or one that the compiler has inlined. */
export interface Scope extends CodePlace {
  /** Tells one inlined copy of a function from another. */
  copy: number;
}

export interface Global {
  /** A function's static variable is `function::name`. */
  name: string;
  address: number;
  type: CType;
  /** Where it is defined. */
  file: string;
}

/** From a kernel's addresses to its C. */
export interface CodeMap {
  /**
   * Innermost first. The first has the address's own line, which is 0 if the compiler gives none,
   * and each other the line of the call. Empty outside the kernel's code.
   */
  scopesAt(address: number): Scope[];
  /** Whether a statement starts there, so that a debugger may stop. */
  isStatement(address: number): boolean;
  /** Whether a real function starts there. */
  isEntry(address: number): boolean;
  /** Every line of which a statement starts at the address, in order. Some have no instruction. */
  statementsAt(address: number): { file: string; line: number }[];
  readonly globals: Global[];
  /** Every source file that has code. */
  readonly files: string[];
}
