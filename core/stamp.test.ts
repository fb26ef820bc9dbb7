import { expect, test } from 'vitest';
import { describeSource, stampTime } from './stamp';

test.each([
  [0, '2026-03-01 02:05:09 UTC'],
  [-300, '2026-02-28 21:05:09 UTC-05:00'],
  [345, '2026-03-01 07:50:09 UTC+05:45'],
])('the time %i minutes east of UTC reads %s', (minutes, expected) => {
  expect(stampTime(new Date('2026-03-01T02:05:09Z'), minutes)).toBe(expected);
});

test("the stamp says whose kernel ran, and nothing that the user's file name could put there", () => {
  const source = {
    origin: 'own',
    label: 'bundled',
    hash: '0123456789',
    evidence: 'lines',
  } as const;
  expect(describeSource(source)).toBe('own kernel 01234567');
});
