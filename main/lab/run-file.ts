import { InputError } from '../../core/input-error';
import { parseSavedRun } from '../../core/saved-run/parse';
import { MAX_SAVED_RUN_BYTES, type SavedRun } from '../../core/saved-run/saved-run';
import { decodeText } from '../../core/text/decode';
import { readBounded } from '../files/read';
import { writeAtomically } from '../files/write';

export function readRunFile(path: string): SavedRun {
  return parseSavedRun(decodeText(readBounded(path, MAX_SAVED_RUN_BYTES, 'a saved run')), path);
}

/** Takes the text that `formatSavedRun` makes, and writes nothing that `readRunFile` would refuse. */
export async function writeRunFile(path: string, text: string): Promise<void> {
  if (Buffer.byteLength(text) > MAX_SAVED_RUN_BYTES) {
    throw new InputError(
      `This run is too long to save: a saved run may be up to ${MAX_SAVED_RUN_BYTES / 2 ** 20} MB.`,
    );
  }
  parseSavedRun(text, 'The run to be saved');
  await writeAtomically(path, text);
}
