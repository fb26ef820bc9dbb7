import { officeKind } from '../archives/kind';
import { readStart } from '../files/read';

/** `other` is a document or a picture that must be read by eye. */
export type DocumentKind = 'pdf' | 'docx' | 'other';

/** Readers accept a PDF's header anywhere in its first kilobyte. */
const START_BYTES = 1024;
const PDF = /%PDF-\d\.\d[ \t]*[\r\n%]/;
const PDF_OBJECT = /\d+\s+\d+\s+obj\b/;
/** The container of .doc, .ppt and .xls files, and of a DOCX that has a password. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';
const ENCRYPTED_PART = Buffer.from('EncryptedPackage', 'utf16le');
const OTHERS = [
  /^\{\\rtf/,
  /^%!PS/,
  /^\x89PNG/,
  /^\xff\xd8\xff/,
  /^GIF8[79]a/,
  /^BM.{4}\0{4}/s,
  /^(II\*\0|MM\0\*)/,
  /^RIFF.{4}(WEBP|AVI )/s,
  // HEIC and AVIF pictures, and screen recordings.
  /^\0.{3}ftyp/s,
];

/** By content, whatever it is called. It reads little, and is null for what cannot be read. */
export function documentKind(path: string): DocumentKind | null {
  const start = readStart(path, START_BYTES).toString('latin1');
  if (start.startsWith('PK\x03\x04')) return officeKind(path);
  if (start.startsWith(COMPOUND_FILE)) return isLockedDocx(path) ? 'docx' : 'other';
  if (OTHERS.some((pattern) => pattern.test(start))) return 'other';
  if (start.startsWith('%PDF-')) return 'pdf';
  // A tar file holds its first entry as it is, after a header with zeros in it.
  const before = start.slice(0, Math.max(0, start.search(PDF)));
  return before !== '' && !before.includes('\0') && PDF_OBJECT.test(start) ? 'pdf' : null;
}

export function isLockedDocx(path: string): boolean {
  const start = readStart(path, 64 * 1024);
  return start.toString('latin1', 0, 8) === COMPOUND_FILE && start.includes(ENCRYPTED_PART);
}
