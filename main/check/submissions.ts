import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Submission } from '../../core/check/output/results';
import { isBuildFolder, isKernelFile, locateBuild, statOf } from '../own-kernel/locate';
import { hasTickLine } from './log-file';

/** How deep a student's folder is searched, and how many of its entries are looked at. */
const MAX_DEPTH = 4;
const MAX_ENTRIES = 2000;

const CLUTTER = /^(\.|~\$|__MACOSX$|Thumbs\.db$|desktop\.ini$|node_modules$)/i;
/** What an instructor keeps beside the submissions: the policy, a roster, earlier results. */
const PAPERWORK = /\.(json|csv|tsv|xlsx?)$|^readme(\.|$)/i;
const NEVER_A_LOG = /\.([chsod]|asm|sym|img|ld|pl|py|png|jpe?g|pdf|docx?|zip|gz)$|^_/i;
const BY_NAME = new Intl.Collator('en', { numeric: true });

/** What a path holds: a log, a build, or a class folder of either. */
export function findSubmissions(path: string): Submission[] {
  if (!isFolder(path)) return [fileSubmission(path)];
  if (isBuildFolder(path)) return inStudentFolder(path);
  const found = entriesOf(path).flatMap((entry) => {
    if (isFolder(entry)) return inStudentFolder(entry);
    return PAPERWORK.test(basename(entry)) ? [] : [fileSubmission(entry)];
  });
  return found.length > 0 ? found : [{ path, kind: 'empty' }];
}

function fileSubmission(path: string): Submission {
  return { path, kind: isKernelFile(path) ? 'build' : 'log' };
}

/** Its builds, or else its logs, or else whatever explains why there is nothing to judge. */
function inStudentFolder(folder: string): Submission[] {
  const { trees, files } = walk(folder);
  const builds = trees.filter(canBoot);
  if (builds.length > 0) return builds.map((path) => ({ path, kind: 'build' }));
  const logs = files.filter((file) => !NEVER_A_LOG.test(basename(file)) && hasTickLine(file));
  if (logs.length > 0) return logs.map((path) => ({ path, kind: 'log' }));
  return [trees[0] ? { path: trees[0], kind: 'build' } : { path: folder, kind: 'empty' }];
}

function walk(root: string): { trees: string[]; files: string[] } {
  const trees: string[] = [];
  const files: string[] = [];
  let entries = 0;
  const visit = (folder: string, depth: number): void => {
    if (isBuildFolder(folder)) trees.push(folder);
    if (trees.at(-1) === folder && canBoot(folder)) return;
    for (const entry of entriesOf(folder)) {
      if (++entries > MAX_ENTRIES) return;
      if (!isFolder(entry)) files.push(entry);
      else if (depth < MAX_DEPTH) visit(entry, depth + 1);
    }
  };
  visit(root, 1);
  return { trees, files };
}

function canBoot(folder: string): boolean {
  try {
    locateBuild(folder);
    return true;
  } catch {
    return false;
  }
}

function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** A folder that cannot be listed is reported like an empty one, and stops nothing. */
function entriesOf(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !CLUTTER.test(name));
    return names.sort(BY_NAME.compare).map((name) => join(folder, name));
  } catch {
    return [];
  }
}
