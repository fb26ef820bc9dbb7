import { setFlagsFromString } from 'node:v8';

/** Roughly the bytes of code that a function must run through before it is optimised. */
const TIERING_BUDGET = 1_000_000_000;

/**
 * Compiles v86 itself, and sets how V8 treats the modules that v86's JIT makes later. Only host
 * time depends on this: the guest's instruction counts do not.
 *
 * By default V8 optimises v86's huge interpreter at once, which takes longer than a short run
 * does, and counts every turn of the guest's loops, which makes a tight one several times slower.
 * So v86 is optimised only in long runs, and the guest's code stays as the baseline compiler left it.
 */
export function compileEmulator<Module>(compile: () => Module): Module {
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  const module = compile();
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  return module;
}
