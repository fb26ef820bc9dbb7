import type { PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { CUT_OFF, damaged, locked } from '../archives/damage';
import { PROOF_FILE_NAME } from '../proof/proof';
import { MAX_CHARACTERS, MAX_PAGES, tooLong, type DocumentContent } from './document';
import { loadPdfJs } from './pdf-js';
import { pageText } from './pdf-lines';

/** With no address for fonts, character maps or WebAssembly, it has nothing to fetch. */
const TEXT_ONLY = {
  isEvalSupported: false,
  enableXfa: false,
  disableFontFace: true,
  useSystemFonts: false,
  useWorkerFetch: false,
  useWasm: false,
  verbosity: 0,
};
const DICTIONARY_BYTES = 2048;

/** It takes `bytes` over. */
export async function readPdf(
  bytes: Buffer,
  path: string,
  text: boolean,
): Promise<DocumentContent> {
  const { getDocument } = await loadPdfJs();
  const pictures = countPictures(bytes);
  const isWhole = bytes.subarray(-2048).includes('%%EOF');
  const data = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  // A small Buffer is a part of a pool, which pdf.js would take away from its other users.
  const task = getDocument({ ...TEXT_ONLY, data: bytes.length < 2 ** 16 ? data.slice() : data });
  try {
    const pdf = await task.promise;
    const proof = await proofIn(pdf);
    // pdf.js makes do with what is there, and the proof is at the end.
    if (!proof && !isWhole) throw damaged(path, CUT_OFF);
    const pages = text || !proof ? await pagesOf(pdf, path) : [];
    return { proof, pages, hasPages: true, pictures };
  } catch (error) {
    if (error instanceof Error && error.name === 'PasswordException') throw locked(path);
    throw isWhole ? error : damaged(path, CUT_OFF);
  } finally {
    await task.destroy();
  }
}

async function proofIn(pdf: PDFDocumentProxy): Promise<Uint8Array | null> {
  type Attachment = { filename: string; content: Uint8Array | null };
  const attachments = Object.values<Attachment>((await pdf.getAttachments()) ?? {});
  return attachments.find(({ filename }) => filename === PROOF_FILE_NAME)?.content ?? null;
}

async function pagesOf(pdf: PDFDocumentProxy, path: string): Promise<string[]> {
  if (pdf.numPages > MAX_PAGES) throw tooLong(path, 'pages');
  const pages: string[] = [];
  let characters = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const { items } = await page.getTextContent();
    const text = pageText(items.filter((item) => 'str' in item));
    if ((characters += text.length) > MAX_CHARACTERS) throw tooLong(path, 'characters');
    pages.push(text);
    page.cleanup();
  }
  return pages;
}

/**
 * pdf.js would decode a picture to tell of it. But a picture is a stream, and the dictionary of a
 * stream is never compressed. One that is another's transparency does not count.
 */
function countPictures(bytes: Buffer): number {
  let [pictures, masks] = [0, 0];
  for (let at = bytes.indexOf('/Image'); at >= 0; at = bytes.indexOf('/Image', at + 1)) {
    if (!/\/Subtype\s*\/Image\b/.test(bytes.toString('latin1', Math.max(0, at - 16), at + 7))) {
      continue;
    }
    const before = bytes.toString('latin1', Math.max(0, at - DICTIONARY_BYTES), at);
    const [after = ''] = bytes.toString('latin1', at, at + DICTIONARY_BYTES).split('stream', 1);
    pictures++;
    if (/\/S?Mask\s+\d/.test(before.slice(before.lastIndexOf('obj') + 1) + after)) masks++;
  }
  return Math.max(pictures - masks, Math.min(pictures, 1));
}
