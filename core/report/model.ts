import type { FileChange } from './code/changes';
import type { Paper } from './draft';
import type { Drawing } from './figures/svg';
import type { Prose } from './prose';
import type { Table } from './run-summary';

/** Every string in a report is plain text. Each format escapes it in its own way. */
export type Block =
  | { kind: 'heading'; level: 1 | 2 | 3; text: string }
  | Prose
  /** The app's words, set apart from the student's. It stays on the page of what follows. */
  | { kind: 'note'; text: string }
  | { kind: 'command'; text: string }
  /** From line 1. The numbers are shown, but are no part of the text that a reader extracts. */
  | { kind: 'console'; lines: string[] }
  | ({ kind: 'table' } & Table)
  | { kind: 'code'; file: FileChange }
  | { kind: 'capture'; file: string; width: number; height: number; caption: string }
  /** One figure, in pieces between which a page may break. */
  | { kind: 'drawings'; drawings: Drawing[]; caption: string };

/** The one description of a report, from which the preview, the PDF and the DOCX are made. */
export interface Report {
  title: string;
  /** The lines under the title. */
  byline: string[];
  authors: string[];
  paper: Paper;
  blocks: Block[];
}

export const PART_TITLES = {
  implementation: 'Implementation',
  code: 'Code changes',
  results: 'Test results',
  contributions: 'Contributions',
} as const;

export type Part = keyof typeof PART_TITLES;

/** Such as "2. Code changes". */
export function partHeading(part: Part): string {
  return `${Object.keys(PART_TITLES).indexOf(part) + 1}. ${PART_TITLES[part]}`;
}
