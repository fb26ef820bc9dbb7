/** What the reader and its thread agree on. */
import { InputError } from '../../core/input-error';
import { MB } from '../archives/allowance';

export interface DocumentContent {
  /** For `unpackProof`. Nothing in it has been checked. */
  proof: Uint8Array | null;
  /**
   * The lines of each page, in reading order. A line of `...` stands where the lines before and
   * after it may not belong together, as round a picture. Cells of one row are joined by tabs.
   */
  pages: string[];
  /** Whether `pages[0]` is page 1 as the student saw it, and so on. */
  hasPages: boolean;
  pictures: number;
}

export interface DocumentOrder {
  path: string;
  /** Whether the text is wanted even beside a proof. */
  text: boolean;
}

export type DocumentAnswer = { content: DocumentContent } | { refusal: string };

export const MAX_DOCUMENT_BYTES = 100 * MB;
export const MAX_PAGES = 1000;
export const MAX_CHARACTERS = 4_000_000;
export const GAP = '...';

export function tooLong(path: string, what: 'pages' | 'characters'): InputError {
  const limit = (what === 'pages' ? MAX_PAGES : MAX_CHARACTERS).toLocaleString('en');
  return new InputError(`${path} is too long: a report may have up to ${limit} ${what}.`);
}
