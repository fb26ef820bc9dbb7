import * as z from 'zod';
import { InputError, messageOf } from '../input-error';
import {
  EMPTY_DRAFT,
  MAX_CONSOLE_LINES,
  MAX_LINE_LENGTH,
  MAX_MEMBERS,
  MAX_NOTE_LENGTH,
  MAX_PROSE_LENGTH,
  MAX_RUNS,
  type Draft,
} from './draft';
import { originOfSource, ORIGINS } from './origin';
import {
  printedVerdictSchema,
  runSummarySchema,
  sourceSchema,
  storedPolicySchema,
} from './run-summary';

const FORMAT = 'mlfq-lab-report';
const VERSION = 2;

const prose = z.string().max(MAX_PROSE_LENGTH);
const note = z.string().max(MAX_NOTE_LENGTH);
const line = z.string().max(MAX_LINE_LENGTH);
const path = z.string().max(4096);

/** A PNG file's name, with no way out of the captures folder. */
export const captureNameSchema = z.string().regex(/^[^/\\\0]{1,251}\.png$/i);

export const codeSourceSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('bundled') }),
  z.object({ kind: z.literal('git'), folder: path, revision: line }),
  z.object({ kind: z.literal('folders'), folder: path, original: path }),
  z.object({ kind: z.literal('starter'), folder: path }),
]);

/** It is also a file's name. */
export const runIdSchema = z.string().regex(/^[0-9a-z-]{1,40}$/);

const reportRunSchema = z.object({
  id: runIdSchema,
  /** The id under which its events are kept for the proof. Null if they never were. */
  events: runIdSchema.nullable(),
  /** Its name, until the user types one. */
  title: line,
  origin: z.enum(ORIGINS),
  /** Milliseconds since 1970. */
  takenAt: z.number().nullable(),
  /** The user chose it, so no capture of a later run of the same test replaces it. */
  isKept: z.boolean(),
  summary: runSummarySchema,
  console: z.object({ lines: z.array(z.string()).max(MAX_CONSOLE_LINES), total: z.int().min(0) }),
  /** The test of every rule, on this run's kernel and by its policy. */
  test: z
    .object({ origin: z.enum(ORIGINS), workloads: z.int().min(0), verdict: printedVerdictSchema })
    .nullable(),
});

/** `caption` is a run's name, and `text` is prose that goes above the figure. */
const figure = z.object({ caption: line, text: note, included: z.boolean() });

const inEveryVersion = z.strictObject({
  title: line,
  course: line,
  paper: z.enum(['a4', 'letter']),
  implementation: prose,
  codeNotes: prose,
  discussion: prose,
  members: z.array(z.object({ name: line, contribution: note })).max(MAX_MEMBERS),
  /** `null` until the user chooses. */
  code: codeSourceSchema.nullable(),
  omittedFiles: z.array(path),
  /** What was in force when the window last ran something, for exports made without it. */
  policy: storedPolicySchema,
  kernel: sourceSchema.nullable(),
});

export const draftSchema = inEveryVersion.extend({
  /** Without it, all prose comes out as typed. */
  markdown: z.boolean(),
  withDiagram: z.boolean(),
  fileNotes: z.array(z.object({ path, note })),
  /** Order, captions and choices. A figure that is not listed is in the report, at the end. */
  figures: z.array(
    z.discriminatedUnion('kind', [
      figure.extend({ kind: z.literal('picture'), file: captureNameSchema }),
      figure.extend({
        kind: z.literal('run'),
        id: runIdSchema,
        withMetrics: z.boolean(),
        withConsole: z.boolean(),
      }),
    ]),
  ),
  runs: z.array(reportRunSchema).max(MAX_RUNS),
  /** What an export carries unseen. With neither, it carries nothing. */
  proof: z.object({ sources: z.boolean(), runs: z.boolean() }),
});

export const draftEditSchema = draftSchema.partial();

/** Version 1 had plain text, and one run of which it kept neither the origin nor the events. */
function version1(): z.ZodType<Draft> {
  return inEveryVersion
    .extend({
      captures: z.array(
        z.object({ file: captureNameSchema, caption: line, included: z.boolean() }),
      ),
      run: runSummarySchema.nullable(),
      keepRun: z.boolean(),
    })
    .transform(({ captures, run, keepRun, ...same }) => ({
      ...EMPTY_DRAFT,
      ...same,
      markdown: false,
      figures: captures.map((capture) => ({ kind: 'picture', ...capture, text: '' })),
      runs: (run ? [run] : []).map((summary) => ({
        ...{ id: 'first', events: null, title: 'Timeline and metrics', takenAt: null, test: null },
        ...{ origin: originOfSource(summary.source), isKept: keepRun, summary },
        console: { lines: [], total: 0 },
      })),
    }));
}

export function formatDraft(draft: Draft): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, draft }, null, 1)}\n`;
}

export function parseDraft(text: string, fileName: string): Draft {
  const damaged = (cause: string): InputError =>
    new InputError(`The saved report ${fileName} is damaged (${cause}). It was left as it is.`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw damaged(text.trim() ? `not JSON: ${oneLine(messageOf(error))}` : 'it is empty');
  }
  const head = z
    .looseObject({ format: z.literal(FORMAT), version: z.int().min(1) })
    .safeParse(json);
  if (!head.success) throw damaged('it does not say that it is a report');
  if (head.data.version > VERSION) {
    throw new InputError(
      `The saved report ${fileName} is from a newer MLFQ Lab (format ${head.data.version}) ` +
        'and was left as it is. Update the app to open it.',
    );
  }
  const draft = (head.data.version === 1 ? version1() : draftSchema).safeParse(head.data.draft);
  if (draft.success) return draft.data;
  throw damaged(`"${['draft', ...(draft.error.issues[0]?.path ?? [])].join('.')}" is not valid`);
}

function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ');
}
