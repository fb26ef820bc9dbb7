import { InputError } from '../input-error';
import { decodeText } from '../text/decode';

const COPY_TEXT = 'Copy the console lines out of it, and paste them or save them as plain text.';
const NOT_TEXT: [signature: string, kind: string, advice: string][] = [
  ['%PDF-', 'a PDF file', COPY_TEXT],
  ['PK\x03\x04', 'a Word document or a ZIP archive', 'Unpack it, or save its lines as plain text.'],
  ['{\\rtf', 'a rich-text file', COPY_TEXT],
  ['\x1f\x8b', 'a compressed archive', 'Unpack it first.'],
  ['\x89PNG', 'a picture', 'The checker needs the console’s text.'],
  ['\xff\xd8\xff', 'a picture', 'The checker needs the console’s text.'],
];

/** The text of a log file. What students hand in instead of one is refused by name. */
export function decodeLog(bytes: Uint8Array, name: string): string {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const [, kind, advice] = NOT_TEXT.find(([signature]) => start.startsWith(signature)) ?? [];
  if (kind) throw new InputError(`${name} is ${kind}, not a log. ${advice}`);
  return decodeText(bytes);
}
