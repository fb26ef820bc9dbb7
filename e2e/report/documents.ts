import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import JSZip from 'jszip';
import { PNG } from 'pngjs';

export const PARTS = [
  '1. Implementation',
  '2. Code changes',
  '3. Test results',
  '4. Contributions',
];

/** What a reader gets out of a file: its text with single spaces, and its pictures' sizes. */
export interface Contents {
  text: string;
  pictures: string[];
}

const poppler = (tool: string, ...args: string[]) => execFileSync(tool, args, { encoding: 'utf8' });
const squeeze = (text: string) => text.replace(/[\u202a-\u202e]/g, '').replace(/\s+/g, ' ');

export function sizeOf(png: Buffer) {
  const { width, height } = PNG.sync.read(png);
  return `${width}x${height}`;
}

export function readPdf(path: string): Contents & { info: string } {
  const images = poppler('pdfimages', '-list', path).matchAll(/ image +(\d+) +(\d+)/g);
  return {
    text: squeeze(poppler('pdftotext', '-layout', '-enc', 'UTF-8', path, '-')),
    pictures: [...images].map(([, width, height]) => `${width}x${height}`),
    info: poppler('pdfinfo', path),
  };
}

export async function readDocx(path: string): Promise<Contents> {
  const zip = await JSZip.loadAsync(readFileSync(path));
  const xml = await zip.file('word/document.xml')!.async('string');
  const entities: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
  const text = xml
    .replace(/<\/w:p>|<w:br\/>/g, ' ')
    .replace(/<[^>]*>/g, '')
    .replace(/&(\w+);/g, (_, name: string) => entities[name]!);
  const media = zip.file(/^word\/media\//).map((file) => file.async('nodebuffer'));
  return { text: squeeze(text), pictures: (await Promise.all(media)).map(sizeOf) };
}

/** The manifest of a file's proof, and the names of its sources. */
export async function proofIn(path: string) {
  const zip = await JSZip.loadAsync(await packedProofIn(path));
  const files = zip.file(/^sources\//).map(({ name }) => name.replace('sources/', ''));
  return { ...JSON.parse(await zip.file('proof.json')!.async('string')), files };
}

async function packedProofIn(path: string) {
  if (path.endsWith('.pdf')) {
    poppler('pdfdetach', '-save', '1', '-o', `${path}.zip`, path);
    return readFileSync(`${path}.zip`);
  }
  const part = (await JSZip.loadAsync(readFileSync(path))).file('customXml/item1.xml')!;
  return Buffer.from((await part.async('string')).replace(/<[^>]*>/g, ''), 'base64');
}
