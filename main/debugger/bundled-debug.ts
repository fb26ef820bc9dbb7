/**
 * The bundled kernel and the exercises with debug information, and their sources. They are so alike
 * that all fifteen, compressed as one pack, take little more room than one.
 */
import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { InputError } from '../../core/input-error';
import { packagePath } from '../paths';
import { unpackFiles, type Files } from './file-pack';

export const DEBUG_PACK = 'debug.pack.br';
/** The pack has a folder of this name, and one for each exercise with only the files that differ. */
export const BUNDLED = 'bundled';
export const KERNEL_IN_PACK = 'kernel.elf';

export function bundledDebugBuild(exercise = BUNDLED): { kernel: Buffer; sources: Files } {
  const path = packagePath('images', 'built', DEBUG_PACK);
  const pack = unpackFiles(brotliDecompressSync(readFileSync(path)));
  if (!pack) throw new InputError(`${path} is damaged. Install MLFQ Lab again.`);
  const own = filesUnder(exercise, pack);
  const kernel = own.get(KERNEL_IN_PACK);
  if (!kernel) throw new InputError(`There is no exercise named ${exercise}.`);
  const sources = new Map([...filesUnder(BUNDLED, pack), ...own]);
  sources.delete(KERNEL_IN_PACK);
  return { kernel, sources };
}

/** Copies, so that the other kernels' memory is given back. */
function filesUnder(folder: string, pack: Files): Files {
  const inside = [...pack].filter(([name]) => name.startsWith(`${folder}/`));
  return new Map(
    inside.map(([name, bytes]) => [name.slice(folder.length + 1), Buffer.from(bytes)]),
  );
}
