import type { CodeChanges, FileChange } from './code/changes';
import type { CodeSource, Draft } from './draft';
import { partOf, type Capture, type Figure } from './figure-list';

/** The outcome of reading the student's code. */
export type CodeReading = { changes: CodeChanges } | { problem: string };

/** All that a report and its checklist are made from. */
export interface Material {
  draft: Draft;
  figures: Figure[];
  /** Files in the captures folder that are not whole PNG pictures. */
  unreadable: string[];
  code: CodeReading | null;
}

/** Until the user chooses, a report on the bundled kernel shows its scheduler, if the course allows. */
export function codeSourceOf(draft: Draft, figures: Figure[]): CodeSource | null {
  if (draft.policy.hideSource) return draft.code?.kind === 'bundled' ? null : draft.code;
  if (draft.code) return draft.code;
  const sources = figures
    .filter(({ included }) => included)
    .map((figure) => (figure.kind === 'run' ? figure.summary.source : figure.label?.source))
    .filter((source) => !!source);
  const allBundled = sources.length > 0 && sources.every(({ origin }) => origin === 'bundled');
  return allBundled ? { kind: 'bundled' } : null;
}

export function shownFiles({ draft, code }: Material): FileChange[] {
  if (!code || 'problem' in code) return [];
  return code.changes.files.filter((file) => !draft.omittedFiles.includes(file.path));
}

export function noteOn(path: string, { fileNotes }: Draft): string {
  return fileNotes.find((it) => it.path === path)?.note ?? '';
}

/** The pictures of Part 3. */
export function shownCaptures({ figures }: Material): Capture[] {
  return figures
    .filter((figure) => figure.kind === 'picture')
    .filter((picture) => picture.included && partOf(picture) === 'results');
}

export function namedMembers({ members }: Draft): Draft['members'] {
  return members.filter(({ name, contribution }) => name.trim() || contribution.trim());
}
