import type { CodeLine, Syntax } from '../code/changes';
import type { Paper } from '../draft';

/** How a report looks on paper, in every format. */

export const TEXT_FONT = 'Atkinson Hyperlegible Next';
export const CODE_FONT = 'JetBrains Mono';

export const INK = '#1b2230';
export const MUTED = '#4d5768';
export const ACCENT = '#1f3f77';
export const RULE = '#aab2bf';
export const SHADE = '#f1f3f7';

export const SYNTAX_COLOURS: Record<Syntax, string> = {
  plain: INK,
  keyword: '#8a1c7c',
  type: '#0a5c6b',
  literal: '#8a3b00',
  comment: '#535d6b',
  macro: '#5b3fb0',
  function: '#12459e',
};

/** The mark tells the changes apart when a printer drops the colour. */
export const CHANGE_STYLES: Record<CodeLine['change'], { mark: string; fill: string }> = {
  added: { mark: '+', fill: '#d9f5df' },
  removed: { mark: '−', fill: '#ffe3e1' },
  same: { mark: '', fill: '#ffffff' },
};

export const PAPER_MM: Record<Paper, { width: number; height: number }> = {
  a4: { width: 210, height: 297 },
  letter: { width: 215.9, height: 279.4 },
};
export const MARGIN_MM = 20;

const PIXELS_PER_MM = 96 / 25.4;
/** Room on the page for a heading above a picture and a caption below it. */
const BESIDE_PICTURE_MM = 45;

/** The size in CSS pixels at which a picture fits on a page. It is never enlarged. */
export function fitOnPage(
  picture: { width: number; height: number },
  paper: Paper,
): { width: number; height: number } {
  const { width, height } = PAPER_MM[paper];
  const scale = Math.min(
    1,
    ((width - 2 * MARGIN_MM) * PIXELS_PER_MM - 2) / picture.width,
    ((height - 2 * MARGIN_MM - BESIDE_PICTURE_MM) * PIXELS_PER_MM) / picture.height,
  );
  const scaled = (length: number): number => Math.max(1, Math.floor(length * scale));
  return { width: scaled(picture.width), height: scaled(picture.height) };
}

/** In characters. A line of code that is too long goes on below, clear of the gutter. */
export const GUTTER_WIDTH = 13;

export function gutterText({ before, after, change }: CodeLine): string {
  const numbers = `${String(before ?? '').padStart(4)} ${String(after ?? '').padStart(5)}`;
  return `${numbers} ${CHANGE_STYLES[change].mark}`.padEnd(GUTTER_WIDTH);
}
