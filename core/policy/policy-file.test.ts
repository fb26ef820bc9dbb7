import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../input-error';
import { HANDOUT_POLICY } from './policy';
import { formatPolicy, makePolicy, parsePolicy } from './policy-file';

const handout = { tickMs: 100, quantaMs: [100, 200, 300, 400, 500, 600], boostMs: 1200 };

test("the optional fields default to the handout's", () => {
  expect(makePolicy(handout)).toEqual(HANDOUT_POLICY);
});

test.each(['policy-v1.json', 'policy-v1-promotion.json'])(
  '%s is read and written whole',
  (name) => {
    const text = readFileSync(join(__dirname, 'fixtures', name), 'utf8');
    const policy = parsePolicy(text, 'p.json');
    expect({ version: 1, ...policy }).toEqual(JSON.parse(text));
    expect(JSON.parse(formatPolicy(policy))).toEqual(JSON.parse(text));
  },
);

test("a word processor's quotes and spaces read like plain ones", () => {
  const text = '\ufeff{\r\n\u201ctickMs\u201d:\u00a0100, "quantaMs": [100], "boostMs": null }\r\n';
  expect(parsePolicy(text, 'p.json')).toMatchObject({ tickMs: 100, boostMs: null, names: ['Q1'] });
});

test.each([
  [{ tickMs: 0 }, /tickMs.*from 1 to 10000, not 0\./],
  [{ quantaMs: [] }, /1 to 8 queues, not 0/],
  [{ quantaMs: Array(9).fill(100) }, /1 to 8 queues, not 9/],
  [{ quantaMs: [100, 150] }, /queue 2 must be a whole number of 100 ms ticks.*not 150/],
  [{ quantaMs: ['100'] }, /queue 1.*not "100"/],
  [{ boostMs: -100 }, /boost period.*not -100/],
  [{ boostMs: undefined }, /boostMs is missing/],
  [{ boostMS: 1 }, /no field "boostMS"/],
  [{ names: ['a'] }, /each of the 6 queues/],
  [{ quantaMs: [100], names: ['a boost=1'] }, /queue name must be/],
  [{ quantaMs: [100, 200], names: ['a', 'A'] }, /Two queues are named A/],
  [{ boostOrder: 'random' }, /one of highest-first, lowest-first, pid/],
  [{ preempt: 'yes' }, /true or false/],
  [{ promoteAfter: 0 }, /\(promoteAfter\) must be a whole number from 1 to 1000, not 0/],
  [{ promoteAfter: 1, promoteTimes: 1.5 }, /\(promoteTimes\) must be a whole number.*not 1.5/],
  [{ promoteTimes: 2 }, /promoteTimes needs promoteAfter/],
  [{ points: { prio: 1 } }, /no rule "prio" to give points for. The rules are queues, entry/],
  [{ points: { boost: -1 } }, /points for boost must be a number from 0 to 1000, not -1/],
  [{ points: { boost: '2' } }, /points for boost.*not "2"/],
  [{ points: { boost: null } }, /points for boost.*not null/],
  [{ points: [1, 2] }, /points must name each rule/],
  [{ points: 10 }, /points must name each rule/],
  [{ version: 2 }, /version 1, not 2/],
])('%j is refused with its cause', (change, cause) => {
  const refused = () => makePolicy({ ...handout, ...change });
  expect(refused).toThrow(InputError);
  expect(refused).toThrow(cause);
});

test('a refusal names the file, and the line of a JSON fault', () => {
  expect(() => parsePolicy('{\n"tickMs": 100\n"x": 1}', 'p.json')).toThrow(
    'p.json: The file is not valid JSON (see line 3).',
  );
  expect(() => parsePolicy(' ', 'p.json')).toThrow('p.json: The file is empty.');
});

test('hideSource is kept and written only when it is on', () => {
  const hiding = makePolicy({ ...handout, hideSource: true });
  expect(parsePolicy(formatPolicy(hiding), 'p.json').hideSource).toBe(true);
  expect(makePolicy({ ...handout, hideSource: false })).toStrictEqual(HANDOUT_POLICY);
  expect(() => makePolicy({ ...handout, hideSource: 'yes' })).toThrow('must be true or false');
});

test('points are kept and written only when there are some', () => {
  const points = { priority: 2, boost: 1.5, order: 0 };
  const marked = makePolicy({ ...handout, points });
  expect(parsePolicy(formatPolicy(marked), 'p.json').points).toEqual(points);
  expect(makePolicy({ ...handout, points: {} })).toStrictEqual(HANDOUT_POLICY);
});
