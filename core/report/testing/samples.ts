import { HANDOUT_POLICY, HANDOUT_TEST } from '../../policy/policy';
import type { Source } from '../../run/run-spec';
import { compareTrees } from '../code/compare';
import { EMPTY_DRAFT, type Draft, type ReportRun } from '../draft';
import { arrangeFigures, type Capture } from '../figure-list';
import type { Material } from '../material';
import type { RunSummary } from '../run-summary';

export const NAMES = ['Member <b>A</b> & Co', 'Участник Б', '成员丙', 'عضو رابع'];

export function source(origin: Source['origin'], digit: string): Source {
  return { origin, label: 'xv6', hash: digit.repeat(64), evidence: 'events' };
}

/** A run from items such as `A1`: one tick of process A in queue 1. `|` is a boost, `.` idle. */
export function runOf(items: string, start = 12): RunSummary {
  const slices: RunSummary['slices'] = [];
  const boosts: number[] = [];
  let at = start;
  for (const item of items.trim().split(/\s+/)) {
    if (item === '|') boosts.push(at);
    else at++;
    if (item.length < 2) continue;
    const [pid, queue] = [item.charCodeAt(0) - 60, Number(item[1])];
    const last = slices.at(-1);
    if (last?.pid === pid && last.queue === queue && last.end === at - 1) last.end = at;
    else slices.push({ pid, name: 'spin', queue, start: at - 1, end: at });
  }
  const rules = { head: ['Rule', 'Result'], rows: [['boost', 'follows']] };
  return {
    ...{ source: source('own', 'a'), policy: HANDOUT_POLICY, commands: [HANDOUT_TEST] },
    ...{ slices, boosts, end: at },
    metrics: [{ note: 'Times.', head: ['Process', 'Response (ms)'], rows: [['spin 5', '0']] }],
    verdict: { outcome: 'follows', sentences: ['Every rule holds.'], rules },
  };
}

/** A live run for Part 3, whose kernel has passed the test of every rule. */
export function reportRun(summary: RunSummary, changes: Partial<ReportRun> = {}): ReportRun {
  return {
    ...{ id: 'one', events: 'one', title: 'The handout’s test', takenAt: 1, isKept: false },
    ...{
      origin: 'live',
      summary,
      test: { origin: 'live', workloads: 5, verdict: summary.verdict },
    },
    console: { lines: ['$ spin 1', 'Process spin 5 has consumed 100 ms in Q1'], total: 2 },
    ...changes,
  };
}

export const RUN = runOf(
  'A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3 | B1 C1 A1 B2 B2 C2 C2 A2 A2 B3 B3 B3 | C1',
);

export const FULL_DRAFT: Draft = {
  ...EMPTY_DRAFT,
  title: 'MLFQ <in> xv6 & more',
  course: 'Operating systems',
  implementation: 'We keep <b>six</b> lists & a "pointer".\nSecond line.\n\nSecond paragraph.',
  codeNotes: 'See p->queue.',
  discussion: 'Q6 is never reached.',
  members: NAMES.map((name) => ({ name, contribution: `The work of ${name}.` })),
  runs: [reportRun(RUN)],
  kernel: source('own', 'a'),
};

export function capture(file: string, from: Source | null = source('own', 'a')): Capture {
  const label = { version: 1 as const, subject: 'The window', takenAt: 0, source: from };
  const entry = { kind: 'picture' as const, caption: '', text: '', included: true };
  return { file, width: 1280, height: 720, label, ...entry };
}

export function fullMaterial(edit: Partial<Draft> = {}): Material {
  const draft = { ...FULL_DRAFT, ...edit };
  const files = compareTrees(
    new Map([['proc.c', 'int a;\nint b;\n']]),
    new Map([['proc.c', 'int a;\nif (b < 1 && c) return;\n']]),
  );
  return {
    draft,
    figures: arrangeFigures(draft.figures, [capture('a.png')], draft.runs),
    unreadable: [],
    code: { changes: { origin: 'Two folders.', bundled: false, files, skipped: [] } },
  };
}
