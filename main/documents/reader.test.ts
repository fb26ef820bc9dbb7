import { truncateSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { degrees, type PDFDocument } from '@cantoo/pdf-lib';
import { PNG } from 'pngjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { checkExcerpts } from '../../core/check/check-excerpts';
import { sample } from '../../core/check/testing/samples';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { MB } from '../archives/allowance';
import { endOf, fileOf, mutated, refusalsOf } from '../archives/testing/hostile';
import { bombOf, tarOf, zipOf } from '../archives/testing/makers';
import { PROOF_FILE_NAME, PROOF_NAMESPACE } from '../proof/proof';
import { scratchFolder } from '../report/testing/folder';
import { documentKind } from './kind';
import { DocumentReader } from './reader';
import {
  bodyXml,
  docxOf,
  onePagePdf,
  paragraphs,
  pdfOf,
  rawPdf,
  run,
  table,
  testReader,
} from './testing/makers';

const reader = testReader();
const read = (bytes: Uint8Array) => reader.read(fileOf(bytes));
const readPdf = async (pdf: Promise<PDFDocument>) => read(await (await pdf).save());
const linesOf = async (body: string) => (await read(docxOf(body))).pages[0]?.split('\n');
const outcomeOf = ({ pages }: { pages: string[] }) =>
  checkExcerpts(pages, HANDOUT_POLICY, true)?.verdict.outcome;

const GOOD = sample('good-default.txt').split('\n').filter(Boolean);
const HELLO = Buffer.from('BT /F 10 Tf 50 750 Td (Hello) Tj 0 -12 Td (there) Tj ET');
const COMPOUND = Buffer.from('d0cf11e0a1b11ae1', 'hex');
const LOCKED_DOCX = Buffer.concat([COMPOUND, Buffer.from('EncryptedPackage', 'utf16le')]);

it('tells kinds of document by their content', () => {
  const pdf = onePagePdf(['', HELLO]);
  const kinds = (files: (Buffer | string)[]) =>
    files.map((it) => documentKind(fileOf(it, 'a.txt')));
  expect(kinds([pdf, Buffer.concat([Buffer.from('\r\n'), pdf])])).toEqual(['pdf', 'pdf']);
  expect(kinds([docxOf(''), docxOf('').subarray(0, 150), LOCKED_DOCX])).toEqual(
    Array(3).fill('docx'),
  );
  const others = [
    COMPOUND,
    '{\\rtf1',
    PNG.sync.write(new PNG({ width: 1, height: 1 })),
    Buffer.from('ffd8ffe0', 'hex'),
    zipOf({ mimetype: 'application/vnd.oasis.opendocument.text' }),
    zipOf({ 'Index/Document.iwa': '' }),
    zipOf({ '[Content_Types].xml': '', 'ppt/presentation.xml': '' }),
  ];
  expect(kinds(others)).toEqual(others.map(() => 'other'));
  const none = [
    '',
    GOOD.join('\n'),
    'It starts with %PDF-1.7\n',
    tarOf([{ path: 'a.pdf', data: pdf }]),
    zipOf([{ name: 'a.docx', data: docxOf(''), method: 0 }]),
  ];
  expect(kinds(none)).toEqual(none.map(() => null));
  expect(documentKind(scratchFolder())).toBeNull();
});

describe('a PDF', () => {
  it('gives each page’s lines, with a gap where a picture stands', async () => {
    const png = new PNG({ width: 2, height: 2 });
    const content = await readPdf(
      pdfOf(
        (write) => write(['one', 'two']),
        async (write, page) => {
          write(['above', 'it']);
          page.drawImage(await page.doc.embedPng(PNG.sync.write(png)), { y: 700, height: 30 });
          write(['below', 'it'], 50, 690);
        },
      ),
    );
    const pages = ['one\ntwo', 'above\nit\n...\nbelow\nit'];
    expect(content).toEqual({ proof: null, pages, hasPages: true, pictures: 1 });
  });

  it('has a gap at an empty line, and none for wide spacing', async () => {
    const { pages } = await readPdf(
      pdfOf(
        (write) => write(['a', 'b', '', 'c', 'd']),
        (write) => write(['a', 'b', 'c'], 50, 750, 26),
        (write, page) => (write(['a', 'b']), page.setRotation(degrees(90))),
      ),
    );
    expect(pages).toEqual(['a\nb\n...\nc\nd', 'a\nb\nc', 'a\nb']);
  });

  it('keeps two columns apart, in whichever order they were written', async () => {
    const [left, right] = [GOOD.slice(0, 28), GOOD.slice(31)];
    const byColumns = pdfOf((write) => (write(left), write(right, 320)));
    expect(outcomeOf(await readPdf(byColumns))).toBe('follows');
    for (const lower of [0, 6]) {
      const byRows = pdfOf((write) =>
        left.forEach((line, row) => {
          write([line], 50, 750 - 12 * row);
          write([right[row]!], 320, 750 - 12 * row - lower);
        }),
      );
      expect(outcomeOf(await readPdf(byRows))).toBe('inconclusive');
    }
  });

  it('is refused with a password, and read if it only forbids changes', async () => {
    const lockedWith = async (userPassword: string) => {
      const pdf = await pdfOf((write) => write(['text']));
      pdf.encrypt({ userPassword, ownerPassword: 'owner' });
      return read(await pdf.save());
    };
    await expect(lockedWith('secret')).rejects.toThrow(/given is protected by a password/);
    expect((await lockedWith('')).pages).toEqual(['text']);
  });

  it('is refused when it is cut off or damaged', async () => {
    const pdf = onePagePdf(['', HELLO]);
    await expect(read(pdf.subarray(0, -60))).rejects.toThrow(/given is damaged: it is cut off/);
    await expect(read(Buffer.from('%PDF-1.7\nnothing\n%%EOF'))).rejects.toThrow(/given is damaged/);
  });

  it('runs no script, and takes no other attachment for a proof', async () => {
    const pdf = await pdfOf((write) => write(['text']));
    pdf.addJavaScript('start', 'for (;;);');
    await pdf.attach(Buffer.from('PK'), 'code.zip');
    expect(await read(await pdf.save())).toMatchObject({ proof: null, pages: ['text'] });
  });
});

describe('a DOCX', () => {
  it('gives the lines that a reader sees', async () => {
    const stops = '<w:pPr><w:tabs><w:tab w:pos="1"/></w:tabs></w:pPr>';
    const body = [
      `<w:p>${stops}${run('a &amp; ')}${run('b')}<w:r><w:tab/><w:t>c</w:t><w:br/><w:t>d</w:t></w:r></w:p>`,
      `<w:p><w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:ins>${run('new')}</w:ins></w:p>`,
      `<w:p><w:moveFrom>${run('moved away')}</w:moveFrom></w:p>`,
      `<w:p><w:r><w:instrText>PAGE</w:instrText></w:r>${run('7')}</w:p>`,
      '<w:p><w:r><w:rPr><w:vanish/></w:rPr><w:t>hidden</w:t></w:r></w:p>',
    ];
    expect(await linesOf(body.join(''))).toEqual(['a & b\tc', 'd', 'new', '...', '7', '...']);
  });

  it('sets pictures and text boxes apart, and reads each once', async () => {
    const picture = '<w:p><w:r><w:drawing><a:blip/></w:drawing></w:r></w:p>';
    const box = `<w:txbxContent>${paragraphs('in', 'box')}</w:txbxContent>`;
    const boxes = `<mc:Choice><w:drawing>${box}</w:drawing></mc:Choice><mc:Fallback>${box}</mc:Fallback>`;
    const body = `${paragraphs('a')}${picture}<w:p>${run('b')}<w:r>${boxes}</w:r>${run('c')}</w:p>`;
    const { pages, pictures } = await read(docxOf(body));
    expect(pages).toEqual(['a\n...\n\nb\n...\nin\nbox\n...\nc']);
    expect(pictures).toBe(1);
  });

  it('has a gap between two frames', async () => {
    const framed = (x: number) => `<w:p><w:pPr><w:framePr w:x="${x}"/></w:pPr>${run('a')}</w:p>`;
    expect(await linesOf([0, 0, 4000, 4000].map(framed).join(''))).toEqual(
      'a a ... a a'.split(' '),
    );
  });

  it('reads tables, and never joins two columns into one', async () => {
    const cells = (...texts: string[]) => texts.map((text) => paragraphs(...text.split(' ')));
    expect(await linesOf(table(cells('a'), cells('b')))).toEqual(['...', 'a', 'b', '...']);
    expect(await linesOf(table(cells('a b', 'c d')))).toEqual('... a b ... c d ...'.split(' '));
    expect(await linesOf(table(cells('a', 'b'), cells('c', ''), cells('', 'd')))).toEqual(
      '... a\tb c ... d ...'.split(' '),
    );
  });

  it('has pages only if its breaks agree with its own count', async () => {
    const typed = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>';
    const noted = (text: string) =>
      `<w:p><w:r><w:lastRenderedPageBreak/><w:t>${text}</w:t></w:r></w:p>`;
    const body =
      paragraphs('a') + noted('b') + typed + noted('c') + table([noted('d'), noted('e')]);
    const counted = (pages: number) => ({
      'docProps/app.xml': `<Properties><Pages>${pages}</Pages><Words>0</Words></Properties>`,
    });
    expect(await read(docxOf(body, counted(4)))).toMatchObject({
      pages: ['a', 'b', '\nc\n...', 'd\te\n...'],
      hasPages: true,
    });
    const unsure = [docxOf(body, counted(9)), docxOf(body), docxOf(paragraphs('a'), counted(1))];
    for (const docx of unsure) expect((await read(docx)).hasPages).toBe(false);
  });

  it('finds a proof that was renamed and saved as UTF-16, beside other programs’ parts', async () => {
    const xml = `\ufeff<p:proof xmlns:p="${PROOF_NAMESPACE}">\r\n<p:data>AQID</p:data>\r\n</p:proof>`;
    const parts = {
      'customXml/item1.xml': '<b:Sources xmlns:b="urn:other">AAAA</b:Sources>',
      'customXml/item2.xml': 'not XML at all',
      'customXml/item3.xml': Buffer.from(xml, 'utf16le'),
    };
    const path = fileOf(docxOf(paragraphs('text'), parts));
    expect(await reader.read(path)).toMatchObject({ proof: Uint8Array.of(1, 2, 3), pages: [] });
    expect((await reader.read(path, { text: true })).pages).toEqual(['text']);
  });

  it.each([
    ['a password', LOCKED_DOCX, /given is protected by a password/],
    ['no end', docxOf(paragraphs('a')).subarray(0, -30), /given is damaged: it is cut off/],
    ['an empty text part', zipOf({ 'word/document.xml': '' }), /given is damaged/],
    ['broken XML', docxOf('<w:p>'), /given is damaged/],
    [
      'entities of its own',
      zipOf({ 'word/document.xml': '<!DOCTYPE a [<!ENTITY x SYSTEM "secret.txt">]><t>&x;</t>' }),
      /given is damaged/,
    ],
    ['endless nesting', docxOf('<a>'.repeat(600) + '</a>'.repeat(600)), /given is damaged/],
    ['too many pages', docxOf('<w:br w:type="page"/>'.repeat(1000)), /up to 1,000 pages/],
    ['too much text', docxOf(paragraphs('x'.repeat(4_000_001))), /up to 4,000,000 characters/],
  ])('is refused with %s', async (_, bytes, message) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });
});

/** Each form draws the next twice, so the last is drawn more often than could ever end. */
const ENDLESS = onePagePdf(['', Buffer.from('/X Do')], {
  resources: '/XObject<</X 5 0 R>>',
  more: Array.from({ length: 60 }, (_, index) => [
    `/Subtype/Form/BBox[0 0 1 1]/Resources<</XObject<</X ${index + 6} 0 R>>>>`,
    Buffer.from('BT /F 1 Tf (a) Tj ET /X Do /X Do'),
  ]),
});

describe('the reader', () => {
  const hello = () => fileOf(onePagePdf(['', HELLO]));

  it('gives up on a document that never ends, and serves the next', async () => {
    const hasty = new DocumentReader({ seconds: 1 });
    onTestFinished(() => hasty.close());
    await expect(hasty.read(fileOf(ENDLESS))).rejects.toThrow(/given takes over 1 s to read/);
    expect((await hasty.read(fileOf(docxOf(paragraphs('next'))))).pages).toEqual(['next']);
  });

  it('rejects what is under way when it is closed, and can be used again', async () => {
    const ends = [reader.read(fileOf(ENDLESS)), reader.read(hello())].map(endOf);
    await new Promise(setImmediate);
    await reader.close();
    expect(await Promise.all(ends)).toEqual(['refused', 'refused']);
    expect((await reader.read(hello())).pages).toEqual(['Hello\nthere']);
  });

  it('names a file that is missing, or no document', async () => {
    await expect(reader.read('gone.pdf')).rejects.toThrow('Cannot read gone.pdf: there is no such');
    await expect(read(Buffer.from('text'))).rejects.toThrow(/given is no PDF or DOCX file/);
  });

  const body = bodyXml(
    paragraphs(...GOOD.slice(0, 3)) + table([paragraphs('a', 'b'), paragraphs('c')]),
  );
  const attached = `/Names<</EmbeddedFiles<</Names[(a)<</F(other.zip)/EF<</F 5 0 R>>>>]>>>>`;
  const more: [string, Buffer][] = [['/Filter/FlateDecode', deflateSync(HELLO)]];
  it.each([
    [
      'PDF',
      (seed: number) => mutated(onePagePdf(['', HELLO], { catalogue: attached, more }), seed),
    ],
    ['DOCX', (seed: number) => mutated(docxOf(paragraphs('a')), seed)],
    [
      'DOCX’s XML',
      (seed: number) => zipOf({ 'word/document.xml': mutated(Buffer.from(body), seed) }),
    ],
  ])('reads or refuses a mutated %s', async (_, make) => {
    const ends = new Set<string>();
    for (let seed = 0; seed < 150; seed++) ends.add(await endOf(read(make(seed))));
    expect([...ends].sort()).toEqual(['read', 'refused']);
  });

  it('refuses oversized documents in little memory', async () => {
    const packed = bombOf(3000);
    const stream: [string, Buffer] = [
      '/Filter/FlateDecode',
      Buffer.concat([Buffer.of(0x78, 0x9c), packed]),
    ];
    const catalogue = attached.replace('other.zip', PROOF_FILE_NAME);
    const kids = Array.from({ length: 1001 }, (_, index) => `${index + 3} 0 R`);
    const cases: [Buffer, RegExp][] = [
      [onePagePdf(['', HELLO]), /a report may be up to 100 MB/],
      [onePagePdf(stream), /takes over 200 MB of memory/],
      [onePagePdf(['', HELLO], { catalogue, more: [stream] }), /takes over 200 MB of memory/],
      [
        rawPdf([
          '<</Type/Catalog/Pages 2 0 R>>',
          `<</Type/Pages/Count 1001/Kids[${kids.join(' ')}]>>`,
          ...kids.map(() => '<</Type/Page/Parent 2 0 R>>'),
        ]),
        /up to 1,000 pages/,
      ],
      [zipOf([{ name: 'word/document.xml', packed, size: 3000 * MB }]), /may unpack to 64 MB/],
      [zipOf([{ name: 'word/document.xml', packed, size: 1000 }]), /is damaged/],
    ];
    const paths = cases.map(([bytes]) => fileOf(bytes));
    truncateSync(paths[0]!, 101 * MB);
    for (const [index, { message, growth }] of (await refusalsOf('document', paths)).entries()) {
      expect(message).toMatch(cases[index]![1]);
      expect(growth, message).toBeLessThan(600);
    }
  });
});
