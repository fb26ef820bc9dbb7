import { closeSync, openSync, readdirSync, readSync, realpathSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { MAX_SOURCE_BYTES, mayBeSource } from '../../core/report/code/source-files';
import { fileError } from '../files/file-error';
import { SourceCollector } from './source-collector';

/**
 * The source files below a folder. Links are not followed, so that nothing from outside it gets
 * into a report. `except` is the other version's folder, which may lie inside this one.
 */
export function readFolderSources(root: string, except?: string): SourceCollector {
  const sources = new SourceCollector(root);
  const buffer = Buffer.alloc(MAX_SOURCE_BYTES + 1);
  const excluded = except === undefined ? null : realFolder(except);

  const walk = (folder: string, prefix: string): void => {
    for (const entry of entriesOf(folder)) {
      const [path, relative] = [join(folder, entry.name), prefix + entry.name];
      sources.visit(relative);
      if (!mayBeSource(entry.name, entry.isDirectory() ? 'folder' : 'file')) continue;
      if (entry.isDirectory()) {
        if (path !== excluded) walk(path, `${relative}/`);
      } else if (entry.isFile()) {
        sources.add(relative, readStart(path, buffer));
      } else {
        sources.skip(relative, entry.isSymbolicLink() ? 'it is a link' : 'it is not a plain file');
      }
    }
  };
  walk(realFolder(root), '');
  return sources;
}

export function realFolder(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw fileError('read', folder, error);
  }
}

function readStart(path: string, buffer: Buffer): Buffer {
  try {
    const file = openSync(path, 'r');
    try {
      return buffer.subarray(0, readSync(file, buffer));
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError('read', path, error);
  }
}
