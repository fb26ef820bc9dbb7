import { posix } from 'node:path';
import { planOf, type Unit } from '../../core/build/plan';
import { definitionsOf } from '../../core/likeness/definitions';
import { schedulerIn, type Scheduler } from '../../core/likeness/scheduler';
import { SourceTree, type Sources } from '../build/tree';

/** Ten times an xv6. */
const MAX_CHARACTERS = 2 ** 21;
const IS_FOR_A_PROGRAM = /#\s*include\s*["<](user[./]|stdio\.h)/;

/** The scheduler in a folder's C, whether or not that builds. Null if it has none. */
export async function readScheduler(sources: Sources): Promise<Scheduler | null> {
  const tree = await SourceTree.read(sources);
  const planned = planOf(tree)?.kernel.units.filter(({ source }) => source.endsWith('.c'));
  const units = planned ?? likelyUnits(tree);
  const compiled = new Set(units.map(({ source }) => source));
  const names = withoutCopies([...new Set(units.flatMap((it) => tree.filesReadBy(it)))], compiled);
  const texts = new Map(names.sort().map((name) => [name, tree.textOf(name) ?? '']));
  if ([...texts.values()].reduce((sum, it) => sum + it.length, 0) > MAX_CHARACTERS) return null;
  return schedulerOfTexts(texts.set('Makefile', macrosIn(units)), compiled);
}

export function schedulerOfTexts(
  texts: Map<string, string>,
  compiled: ReadonlySet<string>,
): Scheduler | null {
  return schedulerIn(
    [...texts].flatMap(([name, text]) => definitionsOf(name, text)),
    compiled,
  );
}

/** For changed files with no base, and for a Makefile that cannot be followed. */
function likelyUnits(tree: SourceTree): Unit[] {
  const isLikely = (name: string): boolean =>
    name.endsWith('.c') && !IS_FOR_A_PROGRAM.test(tree.textOf(name) ?? '');
  return [...tree.files.keys()]
    .filter(isLikely)
    .map((source) => ({ source, object: '', flags: [] }));
}

/** A header counts as read wherever its name is found, and so does its copy in a backup folder. */
function withoutCopies(names: string[], compiled: ReadonlySet<string>): string[] {
  const folders = new Set([...compiled].map((it) => posix.dirname(it)));
  const isNear = (name: string): boolean => folders.has(posix.dirname(name));
  const near = new Set(names.filter(isNear).map((it) => posix.basename(it)));
  return names.filter((it) => isNear(it) || !near.has(posix.basename(it)));
}

/** A Makefile may choose among schedulers, or set their numbers, with `-D`. */
function macrosIn(units: Unit[]): string {
  return [...new Set(units.flatMap(({ flags }) => flags))]
    .flatMap((it) => (it.startsWith('-D') ? `#define ${it.slice(2).replace('=', ' ')}` : []))
    .join('\n');
}
