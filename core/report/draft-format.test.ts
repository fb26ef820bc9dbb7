import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../input-error';
import { formatDraft, parseDraft } from './draft-format';
import { FULL_DRAFT, NAMES, reportRun, RUN } from './testing/samples';

const fixture = (name: string) => readFileSync(join(__dirname, 'fixtures', name), 'utf8');
const V1 = fixture('report-v1.json');

it('reads all of version 1, keeps its text plain and does not call its run live', () => {
  const { captures, run, keepRun, ...same } = JSON.parse(V1).draft;
  const draft = parseDraft(V1, 'report.json');
  expect(draft.members.map(({ name }) => name)).toEqual(NAMES);
  expect(draft).toMatchObject({
    ...same,
    markdown: false,
    figures: captures,
    runs: [{ summary: run, isKept: keepRun, origin: 'unknown', events: null }],
  });
  expect(parseDraft(formatDraft(draft), 'report.json')).toEqual(draft);
});

it('reads what was added to version 1 after its release', () => {
  const json = JSON.parse(V1);
  const policy = { ...json.draft.policy, promoteAfter: 2, hideSource: true };
  const run = { ...json.draft.run, policy, colours: { 5: '#f5b335' } };
  const later = { policy, code: { kind: 'starter', folder: '/mine' } };
  const text = JSON.stringify({ ...json, draft: { ...json.draft, ...later, run } });
  expect(parseDraft(text, 'report.json')).toMatchObject({ ...later, runs: [{ summary: run }] });
});

it('reads all of version 2', () => {
  const text = fixture('report-v2.json');
  expect(parseDraft(text, 'report.json')).toEqual(JSON.parse(text).draft);
});

it('reads what it writes', () => {
  expect(parseDraft(formatDraft(FULL_DRAFT), 'report.json')).toEqual(FULL_DRAFT);
});

it('keeps a promotion, in the diagram’s policy and in the run’s', () => {
  const policy = { ...FULL_DRAFT.policy, promoteAfter: 2, promoteTimes: 3 };
  const draft = { ...FULL_DRAFT, policy, runs: [reportRun({ ...RUN, policy })] };
  expect(parseDraft(formatDraft(draft), 'report.json')).toEqual(draft);
});

it.each([
  ['', /report.json is damaged \(it is empty\)/],
  [V1.slice(0, 500), /report.json is damaged \(not JSON/],
  ['[]', /does not say that it is a report/],
  [V1.replace('"letter"', '"a5"'), /"draft.paper" is not valid/],
  [V1.replace('"capture-2026', '"../capture-2026'), /"draft.captures.0.file" is not valid/],
  [V1.replace('"boosts"', '"colours": { "5": "red" }, "boosts"'), /"draft.run.colours.5" is not/],
  [
    fixture('report-v2.json').replace('"events": "one"', '"events": "../x"'),
    /"draft.runs.0.events" is not/,
  ],
  ['{ "format": "mlfq-lab-report", "version": 3 }', /from a newer MLFQ Lab \(format 3\)/],
])('refuses bad file %#', (text, message) => {
  expect(() => parseDraft(text, 'report.json')).toThrow(message);
  expect(() => parseDraft(text, 'report.json')).toThrow(InputError);
});
