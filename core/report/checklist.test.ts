import { expect, it } from 'vitest';
import { HANDOUT_POLICY } from '../policy/policy';
import { checklist } from './checklist';
import { EMPTY_DRAFT } from './draft';
import { codeSourceOf, type Material } from './material';
import { capture, fullMaterial, reportRun, RUN, source } from './testing/samples';

const texts = (material: Material) => checklist(material).map(({ text }) => text);

it('is empty for a complete report', () => {
  expect(checklist(fullMaterial())).toEqual([]);
});

it('names every part of an empty one', () => {
  const gaps = checklist({ draft: EMPTY_DRAFT, figures: [], unreadable: [], code: null });
  expect(gaps.map(({ part }) => part)).toEqual([
    ...['implementation', 'code', 'results', 'results', 'results', 'contributions'],
  ]);
});

it('notices captures and a timeline from before the last build', () => {
  const material = fullMaterial({ kernel: source('own', 'b') });
  material.figures.push(capture('new.png', source('own', 'b')), capture('foreign.png', null));
  material.figures.push({ ...capture('out.png'), included: false });
  expect(texts(material)).toEqual([
    '1 capture is from an older kernel than the current one (bbbbbbbb).',
    'Run 1 is from an older kernel than the current one (bbbbbbbb).',
    expect.stringContaining('The verdict is not about your latest build'),
  ]);
});

it("does not take the bundled kernel for a newer build of the student's", () => {
  expect(texts(fullMaterial({ kernel: source('bundled', 'b') }))).toEqual([]);
});

it.each([
  [{ members: [{ name: 'Member A', contribution: ' ' }] }, /contribution of Member A/],
  [{ members: [{ name: '', contribution: 'Tests' }] }, /Member 1 has no name/],
  [
    {
      kernel: null,
      runs: [reportRun({ ...RUN, source: source('bundled', 'b') }, { origin: 'bundled' })],
    },
    /results are from a bundled kernel/,
  ],
  [{ runs: [reportRun(RUN, { origin: 'saved' })] }, /Run 1 is a saved run/],
  [{ runs: [reportRun(RUN, { test: null })] }, /test of every rule has not finished/],
  [{ implementation: '![Our design](design.png)' }, /Choose Add a picture/],
  [{ omittedFiles: ['proc.c'] }, /Every changed file is left out/],
  [{ policy: { ...HANDOUT_POLICY, boostMs: null } }, /another policy/],
])('notices gap %#', (edit, expected) => {
  expect(texts(fullMaterial(edit))).toEqual([expect.stringMatching(expected)]);
});

it('points out a log, and a fault that the verdict does not cover', () => {
  const verdict = { ...RUN.verdict, outcome: 'broken' as const };
  const log = reportRun(
    { ...RUN, source: source('log', 'c'), verdict },
    { id: 'l', origin: 'log' },
  );
  expect(texts(fullMaterial({ runs: [reportRun(RUN), log] }))).toEqual([
    'Run 2 is a log, and not a live run.',
    'Run 2 breaks a rule.',
  ]);
});

it('shows the bundled scheduler unasked only when all results are from that kernel', () => {
  const bundled = capture('a.png', source('bundled', 'c'));
  expect(codeSourceOf(EMPTY_DRAFT, [])).toBeNull();
  expect(codeSourceOf(EMPTY_DRAFT, [bundled])).toEqual({ kind: 'bundled' });
  expect(codeSourceOf(EMPTY_DRAFT, [bundled, fullMaterial().figures[1]!])).toBeNull();
});

it('does not call a capture of the bundled kernel an older build of the student’s', () => {
  const material = fullMaterial();
  material.figures.push(capture('demo.png', source('bundled', 'c')));
  expect(texts(material)).toEqual(['1 capture is from a bundled kernel, and not from yours.']);
});

it.each([
  [{ showsRun: false }, '1 capture is from before any job had run.'],
  [{ policy: '100 ms, no boost' }, expect.stringMatching(/^1 capture is from another policy/)],
])('points out a capture with %j', (label, text) => {
  const material = fullMaterial();
  Object.assign(material.figures[0]!.label!, label);
  expect(texts(material)).toEqual([text]);
});

it.each([
  ['a', false, []],
  ['a', true, [expect.stringMatching(/changed since its last build/)]],
  ['b', false, [expect.stringMatching(/not the one that the results are from/)]],
])('sets the code against the kernel beside it: %s, %s', (letter, isOlderThanCode, expected) => {
  const material = fullMaterial();
  material.code.changes.build = { hash: source('own', letter).hash, isOlderThanCode };
  expect(texts(material)).toEqual(expected);
});
