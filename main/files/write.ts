import { writeFile } from 'atomically';
import { fileError } from './file-error';

/** Creates the folder if need be. After a crash or an error the file is whole: old or new. */
export async function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  try {
    await writeFile(path, data, { timeout: 1000 });
  } catch (error) {
    throw fileError('write', path, error);
  }
}
