import { writeFile, writeFileSync } from 'atomically';
import { fileError } from './file-error';

const OPTIONS = { timeout: 1000 };

/** Creates the folder if need be. After a crash or an error the file is whole: old or new. */
export async function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  try {
    await writeFile(path, data, OPTIONS);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** The same without yielding, for small files only. */
export function writeAtomicallyNow(path: string, data: string): void {
  try {
    writeFileSync(path, data, OPTIONS);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
