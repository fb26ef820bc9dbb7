import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Definitions } from '../../core/debug-info/dwarf-functions';
import { stateOf, statOf, type BuildFiles } from './locate';
import { OtherSources } from './other-sources';

/** Copying or unpacking a folder leaves its files this far apart, in any order. */
export const TOLERANCE_MS = 2000;
const MAX_NAMES_SHOWN = 3;
const MAX_FILES = 2000;
const SOURCE = /^[^.].*\.(c|h|S)$/;
const USER_LIBRARY = new Set(['ulib', 'usys', 'printf', 'umalloc', 'user', 'mkfs']);

const CHANGED = 'changed after the last build, so this is old code';
const MAKE = 'Run "make kernel fs.img"';
const MAKE_CLEAN = `${MAKE}, after "make clean" if it finds nothing to do`;
const OR_THE_APP = 'Or let MLFQ Lab build the sources (--build).';

/**
 * Names the source files that were changed after the last build, or that the kernel was not made
 * from. Empty if there are none. `compiled` is for a caller that has read the kernel already.
 */
export function staleWarning(files: BuildFiles, compiled?: Definitions): string {
  return (
    warningOn(staleSources(files), CHANGED, MAKE) || otherWarning(new OtherSources(files, compiled))
  );
}

/**
 * The sources of one build as they were when it was booted. That shows what their dates cannot: a
 * file that was removed, replaced by an older one, or saved within a moment of the build.
 */
export class BootedSources {
  private readonly states: [name: string, state: string][];
  private readonly others: OtherSources;

  constructor(private readonly files: BuildFiles) {
    const names = namesIn(files.folder).slice(0, MAX_FILES);
    // A scratch file is no part of the build, and no make would ever clear a warning about it.
    const compiled = names.filter((it) => SOURCE.test(it) && names.includes(`${parse(it).name}.o`));
    this.states = compiled.map((name) => [name, this.stateOfSource(name)]);
    this.others = new OtherSources(files);
  }

  /** Empty while the build is that of the sources. */
  warning(): string {
    const changed = (): string[] =>
      this.states.flatMap(([name, state]) => (this.stateOfSource(name) === state ? [] : name));
    return (
      warningOn(staleSources(this.files), CHANGED, MAKE) ||
      warningOn(changed(), CHANGED, MAKE_CLEAN) ||
      otherWarning(this.others)
    );
  }

  private stateOfSource(name: string): string {
    return stateOf([join(this.files.folder, name)]);
  }
}

function otherWarning(others: OtherSources): string {
  const names = others.names();
  const trouble = `${names.length === 1 ? 'is' : 'are'} not what this kernel file was made from, so other code is running`;
  return warningOn(names, trouble, MAKE_CLEAN);
}

function warningOn(stale: string[], trouble: string, advice: string): string {
  if (stale.length === 0) return '';
  const more = stale.length > MAX_NAMES_SHOWN ? ` and ${stale.length - MAX_NAMES_SHOWN} more` : '';
  return `${stale.slice(0, MAX_NAMES_SHOWN).join(', ')}${more} ${trouble}. ${advice}. ${OR_THE_APP}`;
}

function staleSources({ folder, kernel, disk }: BuildFiles): string[] {
  const changedAt = (path: string | null): number =>
    (path === null ? undefined : statOf(path)?.mtimeMs) ?? Infinity;
  const names = namesIn(folder);
  const [kernelAt, diskAt] = [changedAt(kernel), changedAt(disk)];
  return names
    .filter((name) => SOURCE.test(name))
    .slice(0, MAX_FILES)
    .filter((name) => {
      // make leaves `_spin` beside spin.c, and a change there does not relink the kernel.
      const stem = parse(name).name;
      const forDisk = USER_LIBRARY.has(stem) || names.includes(`_${stem}`);
      const edited = statOf(join(folder, name))?.mtimeMs ?? 0;
      return edited > (forDisk ? diskAt : kernelAt) + TOLERANCE_MS;
    })
    .sort();
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
