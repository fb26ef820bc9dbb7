import type * as z from 'zod';
import { HANDOUT_POLICY } from '../policy/policy';
import type { codeSourceSchema, draftSchema } from './draft-format';

export const MAX_DRAFT_BYTES = 16 * 1024 * 1024;
export const MAX_PROSE_LENGTH = 200_000;
export const MAX_LINE_LENGTH = 1_000;
export const MAX_CONTRIBUTION_LENGTH = 20_000;
export const MAX_MEMBERS = 20;
/** Bounds the size of the draft, which is written whole as the user types. */
export const MAX_SUMMARY_SLICES = 3_000;

/** All that the user wrote and chose for the report. */
export type Draft = z.infer<typeof draftSchema>;
export type DraftEdit = Partial<Draft>;
export type CodeSource = z.infer<typeof codeSourceSchema>;
export type Paper = Draft['paper'];

export const EMPTY_DRAFT: Draft = {
  title: 'A multi-level feedback queue scheduler for xv6',
  course: '',
  paper: 'a4',
  implementation: '',
  codeNotes: '',
  discussion: '',
  members: [],
  code: null,
  omittedFiles: [],
  captures: [],
  run: null,
  keepRun: false,
  policy: HANDOUT_POLICY,
  kernel: null,
};
