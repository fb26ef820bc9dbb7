import { readFileSync, statSync } from 'node:fs';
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
      throw new InputError(`${path} is too large: ${what} may be up to ${formatSize(maxBytes)}.`);
    }
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function formatSize(bytes: number): string {
  return bytes >= 2 ** 20 ? `${Math.round(bytes / 2 ** 20)} MB` : `${Math.round(bytes / 1024)} KB`;
}
