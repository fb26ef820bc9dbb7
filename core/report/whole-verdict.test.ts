import { expect, it } from 'vitest';
import { NO_BOOST_POLICY } from '../lab/presets';
import type { ReportRun } from './draft';
import { arrangeFigures, shownRuns } from './figure-list';
import type { PrintedVerdict } from './run-summary';
import { FULL_DRAFT, reportRun, RUN, source } from './testing/samples';
import { wholeVerdict } from './whole-verdict';

function verdict(boost: string, roundRobin: string, more = {}): PrintedVerdict {
  const rows = [
    ['boost', boost, ''],
    ['round-robin', roundRobin, ''],
  ];
  const outcome = rows.flat().includes('broken') ? 'broken' : 'follows';
  return { outcome, sentences: [`It ${outcome}.`], rules: { head: [], rows }, ...more };
}

const testOf = (verdict: PrintedVerdict) => ({ origin: 'live' as const, workloads: 9, verdict });
const run = (summary: object, changes: Partial<ReportRun> = {}) =>
  reportRun(
    { ...RUN, verdict: verdict('follows', 'not shown'), ...summary },
    { test: null, ...changes },
  );

function judge(...runs: ReportRun[]) {
  const listed = runs.map((it, index) => ({ ...it, id: `r${index}`, takenAt: index }));
  const whole = wholeVerdict(shownRuns(arrangeFigures([], [], listed)), FULL_DRAFT)!;
  return { ...whole, rows: whole.rules.rows.map((row) => row.join(' ').trim()) };
}

it('takes a rule that no run shows from the test of every rule', () => {
  const { rows, basis } = judge(run({}, { test: testOf(verdict('follows', 'follows')) }));
  expect(rows).toEqual(['boost follows the app’s test', 'round-robin follows the app’s test']);
  expect(basis).toMatch(/ran 9 workloads on the authors’ kernel .* and from run 1\.$/);
});

it('takes it from a run by another policy, but no fault of such a run', () => {
  const other = (it: PrintedVerdict) => run({ policy: NO_BOOST_POLICY, verdict: it });
  expect(judge(run({}), other(verdict('not shown', 'follows'))).rows).toEqual([
    'boost follows run 1',
    'round-robin follows run 2 (another policy)',
  ]);
  expect(judge(run({}), other(verdict('broken', 'follows')))).toMatchObject({
    outcome: 'follows',
    rows: ['boost follows run 1', 'round-robin not shown'],
  });
});

it('lets no good run hide a fault or a crash of the same kernel', () => {
  const passed = { test: testOf(verdict('follows', 'follows')) };
  expect(judge(run({ verdict: verdict('broken', 'not shown') }), run({}, passed))).toMatchObject({
    ...{
      outcome: 'broken',
      rule: 'boost',
      sentences: ['The boost rule is broken.', 'In run 1. It broken.'],
    },
  });
  const crash = verdict('follows', 'not shown', { outcome: 'inconclusive', crashed: true });
  expect(judge(run({}, { test: testOf(crash) }))).toMatchObject({
    outcome: 'inconclusive',
    crashed: true,
  });
});

it('is about the authors’ latest kernel, whatever else is shown after it', () => {
  const faulty = { verdict: verdict('broken', 'not shown') };
  const { outcome, judged } = judge(
    run(faulty),
    run({ source: source('own', 'b') }),
    run({ verdict: verdict('follows', 'follows') }, { origin: 'saved' }),
    run({ source: source('bundled', 'c') }, { origin: 'bundled' }),
  );
  expect([outcome, judged.map(({ id }) => id)]).toEqual(['broken', ['r0']]);
});

it('says when it is not about the latest build', () => {
  expect(judge(run({ source: source('own', 'b') })).basis).toMatch(
    /\(bbbbbbbb\).* not their latest build, which is aaaaaaaa\.$/,
  );
  expect(judge(run({})).basis).not.toContain('latest');
});

it('says that a line of the test is none of the report’s', () => {
  const test = testOf(
    verdict('broken', 'follows', { sentences: ['In a test run. Line 54: late.'] }),
  );
  expect(judge(run({}, { test })).sentences.at(-1)).toContain('those of that test run');
});
