import { expect, test } from 'vitest';
import { shownPart } from './table-parts';

const columns = ['pid', 'name', 'state', 'parent'];
const sleeper = (pid: number, was?: string) => ({
  pid,
  isCurrent: false,
  values: columns.map((name) => ({ name, path: name, text: 'SLEEPING', was })),
});

test.each([
  ['beside a job', [sleeper(1), sleeper(2), sleeper(3)], false, 'name state 3'],
  ['on request', [sleeper(1), sleeper(2), sleeper(3)], true, 'name state parent 1 2 3'],
  [
    'after a change',
    [sleeper(1), sleeper(2, 'RUNNING'), sleeper(3)],
    false,
    'name state parent 2 3',
  ],
  ['with no job', [sleeper(1), sleeper(2)], false, 'state 1 2'],
])('what is shown of the processes %s', (_, rows, showsAll, shown) => {
  const part = shownPart({ columns, rows }, showsAll);
  expect([...part.columns, ...part.rows.map(({ pid }) => pid)].join(' ')).toBe(shown);
});
