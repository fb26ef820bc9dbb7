import { AlignmentType, BorderStyle, ShadingType, type IStylesOptions } from 'docx';
import {
  ACCENT,
  CHANGE_STYLES,
  GUTTER_WIDTH,
  INK,
  MUTED,
  RULE,
  SHADE,
  SYNTAX_COLOURS,
} from './theme';

// A DOCX file carries no fonts, so these are ones that come with Word.
const TEXT_FONT = 'Calibri';
const CODE_FONT = 'Consolas';

// Sizes of type are in half points, and all other lengths in twentieths of a point.
const CODE_SIZE = 16;
const CODE_CHAR_WIDTH = CODE_SIZE * 10 * 0.55;
const GUTTER = Math.round(GUTTER_WIDTH * CODE_CHAR_WIDTH);

/** One step of a list or a quotation. */
export const INDENT = 400;

export function shading(fill: string): { type: 'clear'; color: string; fill: string } {
  return { type: ShadingType.CLEAR, color: 'auto', fill };
}

const heading = (
  size: number,
  before: number,
  after: number,
  outlineLevel?: number,
): { run: object; paragraph: object } => ({
  run: { size, bold: true, color: ACCENT },
  paragraph: { spacing: { before, after }, keepNext: true, keepLines: true, outlineLevel },
});

/** An id such as `ListBullet` has the name "List Bullet", by which Word knows its own styles. */
const nameOf = (id: string): string => id.replace(/(?<=[a-z])(?=[A-Z])/g, ' ');

const style = (id: string, run: object, paragraph: object): { id: string; name: string } => ({
  ...{ id, name: nameOf(id), basedOn: 'Normal', quickFormat: true },
  ...{ run, paragraph },
});

const code = { font: CODE_FONT, size: CODE_SIZE, noProof: true };
const tight = { before: 0, after: 0, line: 240 };
const underline = { style: BorderStyle.SINGLE, size: 12, color: ACCENT, space: 8 };
const thin = { style: BorderStyle.SINGLE, size: 6, color: RULE, space: 2 };
const large = heading(30, 400, 140, 0);
const partHeading = { ...large, paragraph: { ...large.paragraph, border: { bottom: thin } } };
const listed = { spacing: { after: 60 } };

/** Named styles, so that the student can restyle the whole document in Word. */
export const DOCX_STYLES: IStylesOptions = {
  default: {
    document: {
      run: { font: TEXT_FONT, size: 22, color: INK },
      paragraph: { spacing: { after: 140 } },
    },
    title: heading(42, 0, 160),
    heading1: partHeading,
    heading2: heading(25, 280, 100, 1),
    heading3: { ...heading(22, 220, 80, 2), run: { size: 22, bold: true, color: INK } },
    heading4: {
      ...heading(22, 220, 80, 3),
      run: { size: 22, bold: true, italics: true, color: INK },
    },
  },
  paragraphStyles: [
    { id: 'Normal', name: 'Normal', quickFormat: true },
    style('Byline', { size: 23 }, { spacing: { after: 20 }, border: { bottom: underline } }),
    style('Note', { color: MUTED }, { keepNext: true }),
    style('Command', { ...code, size: 18 }, { shading: shading(SHADE), keepNext: true }),
    ...['ListBullet', 'ListNumber', 'ListContinue'].map((id) => style(id, {}, listed)),
    style(
      'Quote',
      { color: MUTED },
      { indent: { left: INDENT }, border: { left: { ...thin, size: 16, space: 8 } } },
    ),
    style('CodeBlock', { ...code, size: 18 }, { shading: shading(SHADE), keepLines: true }),
    style('Rule', { size: 8 }, { border: { bottom: thin } }),
    style('Console', { ...code, size: 17 }, { spacing: tight }),
    style('Figure', {}, { alignment: AlignmentType.CENTER, spacing: { before: 60, after: 0 } }),
    style(
      'Caption',
      { size: 19, color: MUTED },
      { alignment: AlignmentType.CENTER, spacing: { before: 80, after: 240 }, keepLines: true },
    ),
    style('Cell', { size: 18 }, { spacing: { before: 40, after: 40 } }),
    style('Footer', { size: 18, color: MUTED }, { alignment: AlignmentType.CENTER }),
    style(
      'Hunk',
      { ...code, color: MUTED },
      { spacing: { ...tight, before: 120 }, shading: shading(SHADE), keepNext: true },
    ),
    ...Object.entries(CHANGE_STYLES).map(([change, { fill }]) =>
      style(`Code-${change}`, code, {
        spacing: tight,
        indent: { left: GUTTER, hanging: GUTTER },
        shading: shading(fill),
      }),
    ),
  ],
  characterStyles: [
    ...Object.entries({ ...SYNTAX_COLOURS, gutter: MUTED }).map(([syntax, color]) => ({
      id: `Syntax-${syntax}`,
      run: { color },
    })),
    // The library has taken "Strong" for a style of paragraphs.
    { id: 'StrongEmphasis', run: { bold: true } },
    { id: 'Emphasis', run: { italics: true } },
    { id: 'InlineCode', run: { font: CODE_FONT, noProof: true, shading: shading(SHADE) } },
  ].map((it) => ({ ...it, name: nameOf(it.id) })),
};
