/** The sources of a build by make. They lie in its folder, where they may have changed since. */
import { realpathSync } from 'node:fs';
import { isAbsolute, join, posix, relative, sep } from 'node:path';
import { readEntries } from '../../core/debug-info/dwarf-entries';
import { textOf } from '../../core/debug-info/dwarf-forms';
import { sourcePathsOf } from '../../core/debug-info/dwarf-lines';
import type { Elf } from '../../core/debug-info/elf';
import { contradicts } from '../../core/debug-info/source-match';
import { InputError } from '../../core/input-error';
import type { Program } from '../../core/own-kernel/program';
import { readBounded } from '../files/read';
import { statOf, type BuildFiles } from '../own-kernel/locate';
import { LEAVES_FOLDER } from '../own-kernel/other-sources';

export interface Problem {
  problem: string;
}

const MAX_FILES = 1000;
const MAX_FILE_BYTES = 2 * 2 ** 20;
const MAX_TOTAL_MB = 32;
const TOLERANCE_MS = 2000;

const REBUILD =
  'Run "make clean" and "make kernel fs.img", or let MLFQ Lab build the sources (--build).';

/** Each file that the kernel's DWARF names, or why its lines cannot be trusted. */
export function folderSources(files: BuildFiles, program: Program): Map<string, Buffer | Problem> {
  const builtAt = statOf(files.kernel)?.mtimeMs ?? 0;
  let room = MAX_TOTAL_MB * 2 ** 20;
  const judge = (name: string): Buffer | Problem => {
    try {
      if (room < 0) throw new InputError(`A kernel's sources may be up to ${MAX_TOTAL_MB} MB.`);
      const bytes = readInside(files.folder, name);
      room -= bytes.length;
      if (contradicts(bytes.toString('latin1'), program.types?.definitions.get(name) ?? []))
        return { problem: `${name} is not what this kernel file was made from. ${REBUILD}` };
      if ((statOf(join(files.folder, name))?.mtimeMs ?? 0) > builtAt + TOLERANCE_MS)
        return { problem: `${name} was changed after the kernel was built. ${REBUILD}` };
      return bytes;
    } catch (error) {
      if (error instanceof InputError) return { problem: error.message };
      throw error;
    }
  };
  return new Map(namedFiles(program.elf).map((name) => [name, judge(name)]));
}

function namedFiles(elf: Elf): string[] {
  const tables = sourcePathsOf(elf);
  const names = readEntries(elf).roots.flatMap(({ lineTable, folder }) => {
    const prefix = `${textOf(folder)}/`;
    const paths = (typeof lineTable === 'number' && tables.get(lineTable)) || [];
    return paths
      .map((path) => textOf(path))
      .map((path) => posix.normalize(path.startsWith(prefix) ? path.slice(prefix.length) : path));
  });
  return [...new Set(names)].filter((name) => name !== '.').slice(0, MAX_FILES);
}

function readInside(folder: string, name: string): Buffer {
  const outside = new InputError(
    `${name} is outside the kernel's folder, and only files inside it are read.`,
  );
  if (LEAVES_FOLDER.test(name)) throw outside;
  const path = join(folder, name);
  if (!statOf(path)) {
    throw new InputError(
      `${name} is not in ${folder}. Open the folder in which the kernel was built, with its sources.`,
    );
  }
  const way = relative(realpathSync.native(folder), realpathSync.native(path));
  if (isAbsolute(way) || way.split(sep)[0] === '..') throw outside;
  return readBounded(path, MAX_FILE_BYTES, 'a source file');
}
