import { toPrintPage } from '../../core/report/formats/html';
import type { Report } from '../../core/report/model';
import { readFonts } from './assets';
import type { CaptureFolder } from './capture-folder';

/** The HTML page from which the PDF is printed, with its pictures and fonts inside it. */
export function renderPage(report: Report, captures: CaptureFolder): Uint8Array {
  const pictureUrl = (file: string): string => dataUrl('image/png', captures.read(file));
  const fontFaces = readFonts().map(({ family, weight, style, woff2 }) => {
    const source = `url(${dataUrl('font/woff2', woff2)})`;
    return `@font-face { font-family: '${family}'; font-weight: ${weight}; font-style: ${style}; src: ${source}; }`;
  });
  return Buffer.from(toPrintPage(report, pictureUrl, fontFaces.join('')));
}

function dataUrl(type: string, bytes: Buffer): string {
  return `data:${type};base64,${bytes.toString('base64')}`;
}
