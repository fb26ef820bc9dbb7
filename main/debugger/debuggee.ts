/** A kernel's debug information, and the text that it was compiled from. */
import { posix } from 'node:path';
import { unlessMalformed } from '../../core/debug-info/byte-reader';
import { readElf } from '../../core/debug-info/elf';
import type { SourceText } from '../../core/debugger/view';
import { InputError } from '../../core/input-error';
import { readProgram, type Program } from '../../core/own-kernel/program';
import type { RunSpec } from '../../core/run/run-spec';
import { decodeText } from '../../core/text/decode';
import { readKernelFile } from '../own-kernel/kernel-file';
import { locateBuild } from '../own-kernel/locate';
import { isStarterKernel, readStarterProgram } from '../starter/starter-guest';
import { bundledDebugBuild } from './bundled-debug';
import { folderSources, type Problem } from './folder-sources';
import { keptSources } from './kept-sources';

export interface Debuggee {
  /** It has types. What a boot loader takes from it is what the run booted. */
  program: Program;
  /**
   * `file` is a path as DWARF gives it, from the folder in which the compiler ran. Lines end in
   * `\n`, whatever the file has, so they are numbered as the compiler numbered them.
   */
  source(file: string): SourceText;
}

/** Reads every source at once, since a rebuild may replace them. */
export function loadDebuggee(spec: RunSpec): Debuggee {
  if (spec.kernel === undefined) {
    const { kernel, sources } = bundledDebugBuild(spec.exercise);
    return debuggeeOf(asOurKernel(readProgram(kernel, readElf(kernel))), sources);
  }
  const files = locateBuild(spec.kernel, spec.disk);
  const { bytes, elf } = readKernelFile(files.kernel);
  const program = readProgram(bytes, elf);
  if (!program.types) {
    throw new InputError(
      `${files.label} has no readable debug information, so its lines and variables cannot be shown. Add -ggdb to CFLAGS in the Makefile, do not strip the kernel, and run "make clean" and "make kernel fs.img". Or let MLFQ Lab build the sources (--build).`,
    );
  }
  const sources =
    keptSources(files.kernel, bytes) ?? unlessMalformed(() => folderSources(files, program));
  const isStarter = isStarterKernel(program.symbols, bytes);
  return debuggeeOf(isStarter ? asOurKernel(program) : program, sources ?? new Map());
}

/** The starter's layout has only what a scheduler adds, and the bundled kernel is laid out alike. */
function asOurKernel({ bytes, elf, symbols, types }: Program): Program {
  return { ...readStarterProgram(bytes, elf, symbols), types };
}

function debuggeeOf(program: Program, sources: Map<string, Buffer | Problem>): Debuggee {
  return {
    program,
    source(file) {
      const found = sources.get(posix.normalize(file));
      if (!found) return { file, problem: `${file} is not one of this kernel's source files.` };
      if ('problem' in found) return { file, ...found };
      return { file, text: decodeText(found).replace(/\r\n?/g, '\n') };
    },
  };
}
