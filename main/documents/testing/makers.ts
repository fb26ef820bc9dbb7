import { PDFDocument, StandardFonts, type PDFPage } from '@cantoo/pdf-lib';
import { afterAll, beforeAll } from 'vitest';
import { ensureBuilt } from '../../../scripts/fresh-build.mjs';
import { zipOf } from '../../archives/testing/makers';
import { DocumentReader } from '../reader';

/** One reader for a test file, on the bundled worker. */
export function testReader(): DocumentReader {
  const reader = new DocumentReader();
  beforeAll(() => ensureBuilt());
  afterAll(() => reader.close());
  return reader;
}

/** Each page is drawn by a function. `write` sets lines one under the other, in 10 points. */
export async function pdfOf(
  ...pages: ((write: Write, page: PDFPage) => unknown)[]
): Promise<PDFDocument> {
  const pdf = await PDFDocument.create({ updateMetadata: false });
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  for (const draw of pages) {
    const page = pdf.addPage([600, 800]);
    await draw((lines, x = 50, y = 750, step = 12) => {
      lines.forEach((line, row) => page.drawText(line, { x, y: y - row * step, size: 10, font }));
    }, page);
  }
  return pdf;
}
type Write = (lines: string[], x?: number, y?: number, step?: number) => void;

/** A PDF of these objects, numbered from 1, with the catalogue first. A pair is a stream. */
export function rawPdf(objects: (string | [dictionary: string, Buffer])[], trailer = ''): Buffer {
  let text = '%PDF-1.7\n';
  const offsets = objects.map((object, index) => {
    const offset = text.length;
    const body =
      typeof object === 'string'
        ? object
        : `<<${object[0]}/Length ${object[1].length}>>stream\n${object[1].toString('latin1')}\nendstream`;
    text += `${index + 1} 0 obj\n${body}\nendobj\n`;
    return `${String(offset).padStart(10, '0')} 00000 n \n`;
  });
  const size = objects.length + 1;
  const table = `xref\n0 ${size}\n0000000000 65535 f \n${offsets.join('')}`;
  const end = `trailer<</Size ${size}/Root 1 0 R${trailer}>>\nstartxref\n${text.length}\n%%EOF\n`;
  return Buffer.from(text + table + end, 'latin1');
}

/** One page, whose content is object 4. `more` are objects 5 and on. */
export function onePagePdf(
  content: [string, Buffer],
  { catalogue = '', resources = '', more = [] as Parameters<typeof rawPdf>[0] } = {},
): Buffer {
  const font = '/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Courier>>>>';
  return rawPdf([
    `<</Type/Catalog/Pages 2 0 R${catalogue}>>`,
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R/Resources<<${font}${resources}>>>>`,
    content,
    ...more,
  ]);
}

export const run = (text: string) => `<w:r><w:t>${text}</w:t></w:r>`;
export const paragraphs = (...lines: string[]) =>
  lines.map((line) => `<w:p>${run(line)}</w:p>`).join('');
export const table = (...rows: string[][]) =>
  `<w:tbl>${rows.map((cells) => `<w:tr>${cells.map((it) => `<w:tc>${it}</w:tc>`).join('')}</w:tr>`).join('')}</w:tbl>`;

export function bodyXml(body: string): string {
  const namespace = 'http://schemas.openxmlformats.org/wordprocessingml/2006/main';
  return `<?xml version="1.0"?><w:document xmlns:w="${namespace}"><w:body>${body}</w:body></w:document>`;
}

/** Only the parts that the reader looks at. */
export function docxOf(body: string, parts: Record<string, string | Buffer> = {}): Buffer {
  return zipOf({ '[Content_Types].xml': '<Types/>', 'word/document.xml': bodyXml(body), ...parts });
}
