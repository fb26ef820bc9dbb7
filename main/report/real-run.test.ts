import { expect, it } from 'vitest';
import { checkRecording } from '../../core/check/check-recording';
import { HANDOUT_POLICY, HANDOUT_TEST } from '../../core/policy/policy';
import { EMPTY_DRAFT } from '../../core/report/draft';
import { formatDraft, parseDraft } from '../../core/report/draft-format';
import { drawTimeline } from '../../core/report/figures/timeline';
import { summariseRun } from '../../core/report/summarise';
import { reportRun } from '../../core/report/testing/samples';
import type { RunSpec } from '../../core/run/run-spec';
import { runScript } from '../run/run-script';

async function summarise(line: string, spec: Partial<RunSpec> = {}) {
  const recording = await runScript({ policy: HANDOUT_POLICY, ...spec }, { lines: [line] });
  return summariseRun(recording, checkRecording(recording));
}

it("keeps the handout's test in the draft, and draws it with one row for each boost", async () => {
  const saved = formatDraft({
    ...EMPTY_DRAFT,
    runs: [reportRun((await summarise(HANDOUT_TEST))!)],
  });
  const run = parseDraft(saved, 'report.json').runs[0]!.summary;
  const [legend, ...rows] = drawTimeline(run).drawings.map(({ description }) => description);
  expect(legend).toBe('Processes: spin 3, spin 4, spin 5.');
  expect(rows).toEqual([
    'Ticks 0 to 12: 3 in Q1, 4 in Q1, 5 in Q1, 3 in Q2, 4 in Q2, 5 in Q2, 3 in Q3.',
    'Ticks 12 to 24: 4 in Q1, 5 in Q1, 3 in Q1, 4 in Q2, 5 in Q2, 3 in Q2, 4 in Q3.',
    'Ticks 24 to 36: 5 in Q1, 3 in Q1, 4 in Q1, 5 in Q2, 4 in Q2, 5 in Q3, 4 in Q3.',
    'Ticks 36 to 48: 4 in Q1, 5 in Q1, 4 in Q2, 5 in Q2, 4 in Q3, 5 in Q3.',
    'Ticks 48 to 61: 5 in Q1, 5 in Q2, 5 in Q3, 5 in Q4, 5 in Q5.',
  ]);
  expect(run.metrics[0]!.rows.map(([job]) => job)).toEqual([
    'spin 3',
    'spin 4',
    'spin 5',
    'Average',
  ]);
  const turnarounds = (table: number, heading: string) => {
    const { head, rows: jobs } = run.metrics[table]!;
    return jobs.slice(0, 3).map((cells) => Number(cells[head.indexOf(heading)]));
  };
  expect(turnarounds(0, 'Whole-tick turnaround (ms)')).toEqual([2600, 4500, 6000]);
  expect(turnarounds(1, 'Turnaround (ms)')[0]).toBeGreaterThan(2900);
  expect(run.verdict.outcome).toBe('follows');
});

it('keeps the verdict on a faulty kernel', async () => {
  const run = await summarise(HANDOUT_TEST, { exercise: 'never-boosts' });
  expect(run!.verdict.rules.rows).toContainEqual(['boost', 'broken', expect.any(String)]);
  expect(run!.verdict).toMatchObject({ outcome: 'broken', rule: 'boost', crashed: false });
});

it('has nothing to keep before a job has run', async () => {
  expect(await summarise('')).toBeNull();
});
