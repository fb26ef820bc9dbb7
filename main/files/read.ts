import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../core/input-error';
import { fileError } from './file-error';

/** Reads a regular file whole. `what` names its kind for the refusal, as in "a policy file". */
export function readBounded(path: string, maxBytes: number, what: string): Buffer {
  try {
    const stats = statSync(path);
    // A pipe or device has no size to check, and reading it may never end.
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'a device or pipe';
      throw new InputError(`${path} is ${kind}, not ${what}.`);
    }
    if (stats.size > maxBytes) {
      throw new InputError(`${path} is too large: ${what} may be up to ${sizeText(maxBytes)}.`);
    }
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** For a look at what kind of file it is. Empty for whatever is not a readable regular file. */
export function readStart(path: string, length: number): Buffer {
  const start = Buffer.alloc(length);
  let file: number | undefined;
  try {
    if (statSync(path).isFile()) file = openSync(path, 'r');
    return start.subarray(0, file === undefined ? 0 : readSync(file, start));
  } catch {
    return start.subarray(0, 0);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function sizeText(bytes: number): string {
  if (bytes >= 2 ** 30) return `${Math.round(bytes / 2 ** 30)} GB`;
  return bytes >= 2 ** 20 ? `${Math.round(bytes / 2 ** 20)} MB` : `${Math.round(bytes / 1024)} KB`;
}
