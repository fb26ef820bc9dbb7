import type { Token } from './code/changes';

/** A stretch of text in one style. It may hold line breaks and tabs. */
export interface Span {
  text: string;
  strong?: boolean;
  emphasis?: boolean;
  struck?: boolean;
  code?: boolean;
}

export type Alignment = 'left' | 'center' | 'right' | null;

/** The student's own text. Level 1 is kept for the four parts, so no heading here has it. */
export type Prose =
  | { kind: 'paragraph'; spans: Span[]; staysWithNext?: boolean }
  | { kind: 'subheading'; level: 2 | 3 | 4; spans: Span[] }
  /** `start` is the first item's number, or null for bullets. */
  | { kind: 'list'; start: number | null; items: Prose[][] }
  | { kind: 'quote'; blocks: Prose[] }
  | { kind: 'listing'; lines: Token[][] }
  | { kind: 'grid'; head: Span[][]; rows: Span[][][]; alignments: Alignment[] }
  | { kind: 'rule' };

export function cellsOf(texts: string[]): Span[][] {
  return texts.map((text) => [{ text }]);
}

export function withNewlines(text: string): string {
  return text.replace(/\r\n?|[\v\f\u2028\u2029]/g, '\n');
}

/** An empty line starts a paragraph. Nothing else in the text has a meaning. */
export function plainProse(text: string): Prose[] {
  return withNewlines(text)
    .split(/\n(?:[ \t]*\n)+/)
    .filter((paragraph) => paragraph.trim())
    .map((paragraph) => paragraph.replace(/^\n/, '').trimEnd())
    .map((paragraph) => ({ kind: 'paragraph', spans: [{ text: paragraph }] }));
}
