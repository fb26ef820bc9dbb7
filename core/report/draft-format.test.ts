import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../input-error';
import { formatDraft, parseDraft } from './draft-format';
import { FULL_DRAFT, NAMES } from './testing/samples';

const V1 = readFileSync(join(__dirname, 'fixtures', 'report-v1.json'), 'utf8');

it('reads version 1', () => {
  const draft = parseDraft(V1, 'report.json');
  expect(draft.members.map(({ name }) => name)).toEqual(NAMES);
  expect(draft).toMatchObject({
    paper: 'letter',
    code: { kind: 'git', revision: 'HEAD~2' },
    captures: [{ caption: 'The first boost', included: true }],
    run: { boosts: [14], verdict: { outcome: 'follows' } },
  });
});

it('reads what it writes', () => {
  expect(parseDraft(formatDraft(FULL_DRAFT), 'report.json')).toEqual(FULL_DRAFT);
});

it('keeps a promotion, in the diagram’s policy and in the run’s', () => {
  const policy = { ...FULL_DRAFT.policy, promoteAfter: 2, promoteTimes: 3 };
  const draft = { ...FULL_DRAFT, policy, run: { ...FULL_DRAFT.run!, policy } };
  expect(parseDraft(formatDraft(draft), 'report.json')).toEqual(draft);
});

it.each([
  ['', /report.json is damaged \(it is empty\)/],
  [V1.slice(0, 500), /report.json is damaged \(not JSON/],
  ['[]', /does not say that it is a report/],
  [V1.replace('"letter"', '"a5"'), /"draft.paper" is not valid/],
  [V1.replace('"capture-2026', '"../capture-2026'), /"draft.captures.0.file" is not valid/],
  [V1.replace('"boosts"', '"colours": { "5": "red" }, "boosts"'), /"draft.run.colours.5" is not/],
  ['{ "format": "mlfq-lab-report", "version": 2 }', /from a newer MLFQ Lab \(format 2\)/],
])('refuses bad file %#', (text, message) => {
  expect(() => parseDraft(text, 'report.json')).toThrow(message);
  expect(() => parseDraft(text, 'report.json')).toThrow(InputError);
});
