import type * as z from 'zod';
import { HANDOUT_POLICY } from '../policy/policy';
import type { codeSourceSchema, draftSchema } from './draft-format';

export const MAX_DRAFT_BYTES = 16 * 1024 * 1024;
export const MAX_PROSE_LENGTH = 200_000;
export const MAX_LINE_LENGTH = 1_000;
/** A contribution, a file's note, or the text above a figure. */
export const MAX_NOTE_LENGTH = 20_000;
/** The caption that a picture comes with. */
export const MAX_SUBJECT_LENGTH = 200;
export const MAX_MEMBERS = 20;
/** These bound the size of the draft, which is written whole as the user types. */
export const MAX_RUNS = 12;
export const MAX_SUMMARY_SLICES = 3_000;
export const MAX_CONSOLE_LINES = 1_000;
export const MAX_CONSOLE_LENGTH = 100_000;

/** All that the user wrote and chose for the report. */
export type Draft = z.infer<typeof draftSchema>;
export type DraftEdit = Partial<Draft>;
export type CodeSource = z.infer<typeof codeSourceSchema>;
export type ReportRun = Draft['runs'][number];
export type Paper = Draft['paper'];

export const EMPTY_DRAFT: Draft = {
  title: 'A multi-level feedback queue scheduler for xv6',
  course: '',
  paper: 'a4',
  markdown: true,
  implementation: '',
  withDiagram: true,
  codeNotes: '',
  discussion: '',
  members: [],
  code: null,
  omittedFiles: [],
  fileNotes: [],
  figures: [],
  runs: [],
  proof: { sources: true, runs: true },
  policy: HANDOUT_POLICY,
  kernel: null,
};
