import { HANDOUT_POLICY, HANDOUT_TEST } from '../../policy/policy';
import type { Source } from '../../run/run-spec';
import type { Capture } from '../captures';
import { compareTrees } from '../code/compare';
import { EMPTY_DRAFT, type Draft } from '../draft';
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

export const FULL_DRAFT: Draft = {
  ...EMPTY_DRAFT,
  title: 'MLFQ <in> xv6 & more',
  course: 'Operating systems',
  implementation: 'We keep <b>six</b> lists & a "pointer".\nSecond line.\n\nSecond paragraph.',
  codeNotes: 'See p->queue.',
  discussion: 'Q6 is never reached.',
  members: NAMES.map((name) => ({ name, contribution: `The work of ${name}.` })),
  run: runOf('A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3 | B1 C1 A1 B2 B2 C2 C2 A2 A2 B3 B3 B3 | C1'),
  kernel: source('own', 'a'),
};

export function capture(file: string, from: Source | null = source('own', 'a')): Capture {
  const label = { version: 1 as const, subject: 'The window', takenAt: 0, source: from };
  return { file, width: 1280, height: 720, label, caption: '', included: true };
}

export function fullMaterial(draft: Partial<Draft> = {}): Material {
  const files = compareTrees(
    new Map([['proc.c', 'int a;\nint b;\n']]),
    new Map([['proc.c', 'int a;\nif (b < 1 && c) return;\n']]),
  );
  return {
    draft: { ...FULL_DRAFT, ...draft },
    captures: [capture('a.png')],
    unreadable: [],
    code: { changes: { origin: 'Two folders.', bundled: false, files, skipped: [] } },
  };
}
