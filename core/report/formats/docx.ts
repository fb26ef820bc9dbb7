import * as docx from 'docx';
import type { FileChange } from '../code/changes';
import type { Drawing } from '../figures/svg';
import { printable } from '../markup';
import type { Block, Report } from '../model';
import { cellsOf } from '../prose';
import { DOCX_STYLES } from './docx-styles';
import { colouredRuns, paragraph, TextWriter } from './docx-text';
import { fitOnPage, gutterText, MARGIN_MM, PAPER_MM } from './theme';

/** Gives the PNG bytes of each picture. Drawings go in as PNG, which every word processor shows. */
export interface Pictures {
  capture(file: string): Uint8Array;
  drawing(drawing: Drawing): Uint8Array;
}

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
  const writer = new TextWriter(twips(width - 2 * MARGIN_MM));
  const blocks = body(report, pictures, writer);
  const document = new docx.Document({
    title: printable(report.title),
    creator: author,
    lastModifiedBy: author,
    styles: DOCX_STYLES,
    numbering: { config: writer.numberings },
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
          ...blocks,
        ],
      },
    ],
  });
  return new Uint8Array(await docx.Packer.toArrayBuffer(document));
}

function body({ blocks, paper }: Report, pictures: Pictures, writer: TextWriter): docx.FileChild[] {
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
      case 'console':
        return writer.console(block.lines);
      case 'note':
        return [paragraph('Note', block.text)];
      case 'command':
        return [paragraph('Command', block.text)];
      case 'table':
        return writer.table(cellsOf(block.head), block.rows.map(cellsOf));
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
      default:
        return writer.prose(block);
    }
  });
}

function code(file: FileChange): docx.Paragraph[] {
  return file.hunks.flatMap(({ within, lines }, index) => [
    ...(within !== null || index > 0 ? [paragraph('Hunk', within ? `in ${within}` : '…')] : []),
    ...lines.map((line) => {
      const children = colouredRuns([{ syntax: 'gutter', text: gutterText(line) }, ...line.tokens]);
      return new docx.Paragraph({ style: `Code-${line.change}`, children });
    }),
  ]);
}
