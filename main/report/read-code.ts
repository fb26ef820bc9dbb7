import { basename } from 'node:path';
import { InputError } from '../../core/input-error';
import type { CodeChanges } from '../../core/report/code/changes';
import { compareTrees, listFile, type SourceTree } from '../../core/report/code/compare';
import type { CodeSource } from '../../core/report/draft';
import type { CodeReading } from '../../core/report/material';
import { BUNDLED_SCHEDULER, readBundledScheduler } from '../files/bundled-scheduler';
import { readKernelFile } from '../own-kernel/kernel-file';
import { locateBuild } from '../own-kernel/locate';
import { staleWarning } from '../own-kernel/stale-sources';
import { isStarter, starterFiles } from '../starter/starter';
import { readFolderSources, realFolder } from './folder-sources';
import { listRevisions } from './git/history';
import { readRevisionSources } from './git/revision-sources';
import { SourceCollector } from './source-collector';

/** Reads the code as it is now. A folder that has gone is a gap in the report, and no error. */
export function readCode(source: CodeSource): CodeReading {
  try {
    const build = 'folder' in source ? buildIn(source.folder) : undefined;
    return { changes: { ...changesOf(source), ...(build && { build }) } };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}

export function buildIn(folder: string): CodeChanges['build'] {
  try {
    const files = locateBuild(folder);
    return { hash: readKernelFile(files.kernel).hash, isOlderThanCode: staleWarning(files) !== '' };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function changesOf(source: CodeSource): CodeChanges {
  if (source.kind === 'bundled') return bundledScheduler();
  const { folder } = source;
  if (!folder) throw new InputError('Choose the folder with your xv6.');
  const compared = `The folder ${basename(folder)}, compared with`;
  if (source.kind === 'starter') {
    const sources = readFolderSources(folder);
    if (!isStarter(folder)) {
      throw new InputError(`${folder} is not a starter project. Choose another comparison.`);
    }
    return compare(starterSources(), sources, `${compared} the starter project as it comes.`);
  }
  if (source.kind === 'git') {
    if (!source.revision) {
      const [newest] = listRevisions(folder);
      throw new InputError(
        `Choose the commit that you started from. The newest is of ${newest?.date}.`,
      );
    }
    const { sources, commit } = readRevisionSources(folder, source.revision);
    const origin = `${compared} its git revision ${commit.id.slice(0, 8)} of ${commit.date}.`;
    return compare(sources, readFolderSources(folder), origin);
  }
  const { original } = source;
  if (!original) throw new InputError('Choose the folder with the xv6 that you started from.');
  if (realFolder(folder) === realFolder(original)) {
    throw new InputError('Your folder and the original are the same folder. Choose two.');
  }
  const origin = `${compared} the original in ${basename(original)}.`;
  return compare(readFolderSources(original, folder), readFolderSources(folder, original), origin);
}

function compare(before: SourceCollector, after: SourceCollector, origin: string): CodeChanges {
  const skipped = new Map([...before.skipped, ...after.skipped]);
  // What one side could not read, such as a submodule, would look new or deleted.
  const isSkipped = (path: string): boolean =>
    skipped.has(path) || (path.includes('/') && isSkipped(path.slice(0, path.lastIndexOf('/'))));
  const comparable = ({ files }: SourceCollector): SourceTree =>
    new Map([...files].filter(([path]) => !isSkipped(path)));
  return {
    origin,
    bundled: false,
    files: compareTrees(comparable(before), comparable(after)),
    skipped: [...skipped].map(([path, reason]) => `${path} was not compared: ${reason}.`),
  };
}

function starterSources(): SourceCollector {
  const sources = new SourceCollector('The starter project');
  for (const [path, bytes] of starterFiles()) sources.add(path, bytes);
  return sources;
}

function bundledScheduler(): CodeChanges {
  return {
    origin:
      'This is the scheduler of the kernel bundled with MLFQ Lab. ' +
      'It is not the work of the authors of this report.',
    bundled: true,
    files: [listFile(BUNDLED_SCHEDULER, readBundledScheduler())],
    skipped: [],
  };
}
