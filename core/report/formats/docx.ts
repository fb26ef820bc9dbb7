import * as docx from 'docx';
import type { FileChange } from '../code/changes';
import type { Drawing } from '../figures/svg';
import { printable } from '../markup';
import type { Block, Report } from '../model';
import type { Table } from '../run-summary';
import { DOCX_STYLES, shading } from './docx-styles';
import { fitOnPage, gutterText, MARGIN_MM, PAPER_MM, RULE, SHADE } from './theme';

/** Gives the PNG bytes of each picture. Drawings go in as PNG, which every word processor shows. */
export interface Pictures {
  capture(file: string): Uint8Array;
  drawing(drawing: Drawing): Uint8Array;
}

const RIGHT_TO_LEFT = '\\p{sc=Arabic}\\p{sc=Hebrew}\\p{sc=Syriac}\\p{sc=Thaana}\\p{sc=Nko}';
const STARTS_RIGHT_TO_LEFT = new RegExp(`^\\P{L}*[${RIGHT_TO_LEFT}]`, 'u');
/** Splits out tabs, line breaks, and stretches of right-to-left words. */
const RUN_EDGES = new RegExp(`(\\n|\\t|[${RIGHT_TO_LEFT}][${RIGHT_TO_LEFT}\\p{M} ]*)`, 'u');

const twips = (mm: number): number => Math.round((mm * 1440) / 25.4);

export async function toDocx(report: Report, pictures: Pictures): Promise<Uint8Array> {
  const { width, height } = PAPER_MM[report.paper];
  const margin = twips(MARGIN_MM);
  const { CURRENT, TOTAL_PAGES } = docx.PageNumber;
  const pageNumber = ['Page ', CURRENT, ' of ', TOTAL_PAGES].map(
    (part) => new docx.TextRun({ children: [part] }),
  );
  const footer = new docx.Paragraph({ style: 'Footer', children: pageNumber });
  const author = printable(report.authors.join(', ')) || 'MLFQ Lab';
  const document = new docx.Document({
    title: printable(report.title),
    creator: author,
    lastModifiedBy: author,
    styles: DOCX_STYLES,
    sections: [
      {
        properties: {
          page: {
            size: { width: twips(width), height: twips(height) },
            margin: { top: margin, right: margin, bottom: margin, left: margin, footer: 560 },
          },
        },
        footers: { default: new docx.Footer({ children: [footer] }) },
        children: [
          paragraph('Title', report.title),
          ...report.byline.map((line) => paragraph('Byline', line)),
          ...body(report, pictures),
        ],
      },
    ],
  });
  return new Uint8Array(await docx.Packer.toArrayBuffer(document));
}

function body({ blocks, paper }: Report, pictures: Pictures): docx.FileChild[] {
  let pictureCount = 0;
  const picture = (
    data: Uint8Array,
    size: { width: number; height: number },
    description: string,
    keepNext: boolean,
  ): docx.Paragraph => {
    const id = String(++pictureCount);
    const altText = { id, name: `Picture ${id}`, description: printable(description) };
    const transformation = fitOnPage(size, paper);
    const image = new docx.ImageRun({ type: 'png', data, transformation, altText });
    return new docx.Paragraph({ style: 'Figure', keepNext, children: [image] });
  };
  return blocks.flatMap((block: Block): docx.FileChild[] => {
    switch (block.kind) {
      case 'heading':
        return [paragraph(`Heading${block.level}`, block.text)];
      case 'paragraph':
        return [paragraph('Normal', block.text)];
      case 'note':
        return [paragraph('Note', block.text)];
      case 'command':
        return [paragraph('Command', block.text)];
      case 'table':
        return [table(block, twips(PAPER_MM[paper].width - 2 * MARGIN_MM)), paragraph('Cell', '')];
      case 'code':
        return code(block.file);
      case 'capture':
        return [
          picture(pictures.capture(block.file), block, block.caption, true),
          paragraph('Caption', block.caption),
        ];
      case 'drawings': {
        const pieces = block.drawings.map((drawing, index, all) => {
          const keepNext = index === 0 || index === all.length - 1;
          return picture(pictures.drawing(drawing), drawing, drawing.description, keepNext);
        });
        return [...pieces, paragraph('Caption', block.caption)];
      }
    }
  });
}

function paragraph(style: string, text: string, bold?: true, keepNext?: boolean): docx.Paragraph {
  const pieces = printable(text).split(RUN_EDGES).filter(Boolean);
  const children = pieces.map((piece) => {
    if (piece === '\n') return new docx.TextRun({ break: 1 });
    if (piece === '\t') return new docx.TextRun({ children: [new docx.Tab()] });
    return new docx.TextRun({ text: piece, bold, rightToLeft: RUN_EDGES.test(piece) || undefined });
  });
  const bidirectional = (style === 'Normal' && STARTS_RIGHT_TO_LEFT.test(text)) || undefined;
  return new docx.Paragraph({ style, bidirectional, keepNext, children });
}

function table({ head, rows }: Table, width: number): docx.Table {
  const weights = head.map((title, column) => {
    const words = title.split(' ').map((word) => word.length);
    const cells = rows.map((cells) => cells[column]?.length ?? 0);
    return 3 + Math.min(60, Math.max(...words, ...cells));
  });
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const columnWidths = weights.map((weight) => Math.floor((width * weight) / total));
  const line = { style: docx.BorderStyle.SINGLE, size: 4, color: RULE };
  const row = (cells: string[], index: number): docx.TableRow => {
    const isHead = index === 0 || undefined;
    const keepNext = index < 2 || index === rows.length - 1;
    const children = columnWidths.map(
      (size, column) =>
        new docx.TableCell({
          width: { size, type: docx.WidthType.DXA },
          shading: isHead && shading(SHADE),
          children: [paragraph('Cell', cells[column] ?? '', isHead, keepNext)],
        }),
    );
    return new docx.TableRow({ tableHeader: isHead, cantSplit: true, children });
  };
  return new docx.Table({
    width: { size: width, type: docx.WidthType.DXA },
    columnWidths,
    layout: docx.TableLayoutType.FIXED,
    margins: { left: 80, right: 80 },
    borders: { ...docx.TableBorders.NONE, bottom: line, insideHorizontal: line },
    rows: [head, ...rows].map(row),
  });
}

function code(file: FileChange): docx.Paragraph[] {
  const run = (syntax: string, text: string): docx.TextRun =>
    new docx.TextRun({ style: `Syntax-${syntax}`, text: printable(text) });
  return file.hunks.flatMap(({ within, lines }, index) => [
    ...(within !== null || index > 0 ? [paragraph('Hunk', within ? `in ${within}` : '…')] : []),
    ...lines.map((line) => {
      const tokens = line.tokens.map(({ syntax, text }) => run(syntax, text));
      const children = [run('gutter', gutterText(line)), ...tokens];
      return new docx.Paragraph({ style: `Code-${line.change}`, children });
    }),
  ]);
}
