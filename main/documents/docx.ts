import sax from 'sax';
import { Allowance, MB } from '../archives/allowance';
import { damaged } from '../archives/damage';
import { withZip, type ZipEntry } from '../archives/zip';
import { PROOF_NAMESPACE } from '../proof/proof';
import type { DocumentContent } from './document';
import { DocxText, type XmlListener } from './docx-text';

/** Only the XML that is read counts. Pictures are never inflated. */
const LIMITS = { bytes: 64 * MB, entries: 20_000, of: 'a DOCX file' };
const MAX_XML_DEPTH = 500;
const BODY = /^word\/document\d*\.xml$/i;
const CUSTOM_PART = /^customXml\/item\d+\.xml$/i;
const STATISTICS = 'docProps/app.xml';
const PICTURE = /(^|\/)media\/[^/]+$/;

// Word keeps whole drawings in one attribute, beyond the usual 64 KB. LIMITS bounds them.
Object.assign(sax, { MAX_BUFFER_LENGTH: Infinity });

export function readDocx(path: string, text: boolean): Promise<DocumentContent> {
  const allowance = new Allowance(LIMITS);
  const parse = (part: ZipEntry, listener: XmlListener): Promise<void> => {
    allowance.spend(path, part.size, 1);
    return parseXml(part, listener);
  };
  return withZip(path, path, allowance, async (parts) => {
    let proof: Uint8Array | null = null;
    for (const part of parts) if (CUSTOM_PART.test(part.name)) proof ??= await proofIn(part, parse);
    if (proof && !text) {
      const pictures = parts.filter(({ name }) => PICTURE.test(name)).length;
      return { proof, pages: [], hasPages: false, pictures };
    }
    const body = parts.find(({ name }) => BODY.test(name));
    if (!body) throw damaged(path, 'it has no text part');
    const collected = new DocxText(path);
    await parse(body, collected);
    const { pages, pictures, wasLaidOut } = collected.finish();
    const statistics = parts.find(({ name }) => name === STATISTICS);
    const { Pages, Words = 0 } = statistics ? await numbersIn(statistics, parse) : {};
    // A program that lays out no pages leaves the numbers of its empty template.
    const hasPages = Pages === pages.length && (wasLaidOut || Words > 0);
    return { proof, pages, hasPages, pictures };
  });
}

type Parse = typeof parseXml;

async function proofIn(part: ZipEntry, parse: Parse): Promise<Uint8Array | null> {
  const pieces: string[] = [];
  let isOurs: boolean | undefined;
  await parse(part, {
    open: (name, attributes) =>
      void (isOurs ??= name === 'proof' && Object.values(attributes).includes(PROOF_NAMESPACE)),
    text: (piece) => void (isOurs && pieces.push(piece)),
  }).catch((error: unknown) => {
    // What another program keeps here need not be readable.
    if (isOurs) throw error;
  });
  return isOurs ? new Uint8Array(Buffer.from(pieces.join(''), 'base64')) : null;
}

async function numbersIn(part: ZipEntry, parse: Parse): Promise<Record<string, number>> {
  const numbers = new Map<string, number>();
  let element = '';
  await parse(part, {
    open: (name) => void (element = name),
    text: (text) => void (text.trim() && numbers.set(element, Number(text))),
  });
  return Object.fromEntries(numbers);
}

/** sax knows no entities but the standard ones, so a DOCTYPE can neither expand nor fetch. */
async function parseXml(part: ZipEntry, listener: XmlListener): Promise<void> {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const parser = sax.parser(true, { position: false });
  let depth = 0;
  parser.onopentag = ({ name, attributes }) => {
    if (++depth > MAX_XML_DEPTH) throw new Error('The XML is nested too deeply.');
    listener.open(local(name), attributes as Record<string, string>);
  };
  parser.onclosetag = (name) => {
    depth--;
    listener.close?.(local(name));
  };
  parser.ontext = parser.oncdata = (text) => listener.text(text);
  parser.onerror = (error) => {
    throw error;
  };
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of part.read()) {
    // The standard allows UTF-8, and UTF-16 with a byte-order mark.
    const encoding = chunk[0] === 0xff ? 'utf-16le' : chunk[0] === 0xfe ? 'utf-16be' : 'utf-8';
    parser.write((decoder ??= new TextDecoder(encoding)).decode(chunk, { stream: true }));
  }
  if (!decoder) throw new Error('The part is empty.');
  parser.close();
}
