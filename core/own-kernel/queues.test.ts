import { describe, expect, it } from 'vitest';
import { HANDOUT_POLICY } from '../policy/policy';
import { PrintedLines } from './printed-lines';
import { bestField, obviousField } from './queue-choice';
import { QueueNumbering } from './queue-numbering';
import { withLargerCounts } from './short-spin';

describe('choosing the queue field', () => {
  it.each([
    [['priority', 'ticks_left'], 'priority'],
    [['queue_ticks', 'q', 'timeSlice'], 'q'],
    [['info.level', 'wait_time'], 'info.level'],
    [['priority', 'lane'], null],
    [['priority', 'queue'], null],
    [['ticks'], null],
  ])('by name among %j gives %s', (names, chosen) => {
    expect(obviousField(names)).toBe(chosen);
  });

  const twice = (digits: string) => [...digits.repeat(2)].map(Number);
  const [queue, used, left] = [twice('011222333344'), twice('001012012301'), twice('121321432154')];
  const total = queue.map((_, tick) => tick);
  const constant = queue.map(() => 0);
  const choose = (fields: Record<string, number[]>, printed: number[] = []) =>
    bestField(
      Object.keys(fields),
      queue.map((_, tick) => ({
        values: Object.values(fields).map((values) => values[tick]!),
        printed: printed[tick] ?? null,
      })),
    );

  it('by behaviour prefers the field that sinks and rests', () => {
    expect(choose({ a: used, b: left, c: total, d: queue, priority: constant })).toBe('d');
    expect(choose({ a: used, b: left, c: total, d: constant })).toBeNull();
  });

  it('keeps a well-named field that never moves, unless the lines do', () => {
    expect(choose({ a: total, priority: constant })).toBe('priority');
    expect(choose({ a: total, priority: constant }, queue)).toBeNull();
  });

  it('follows lines that are printed before the demotion or after it', () => {
    expect(choose({ a: used, b: queue }, queue)).toBe('b');
    expect(choose({ a: used, b: queue }, queue.slice(1))).toBe('b');
  });
});

it.each([
  ['up from 0', [0, 0], 2, 3],
  ['up from 1', [1, 1], 2, 2],
  ['down from 5', [5, 5], 4, 2],
  ['down from 6', [6, 6], 1, 6],
  ['up from 1, with init left at 0', [0, 1], 2, 2],
  ['up from 1, with a wrong start in Q2', [2, 2], 2, 2],
  ['nothing like a queue', [0, 0], 99, null],
])('numbers queues that count %s', (_, [init, shell], value, queue) => {
  const numbering = new QueueNumbering(6);
  numbering.queueOf(1, init!);
  numbering.queueOf(2, shell!);
  expect(numbering.queueOf(3, value)).toBe(queue);
});

it('reads lines that come in pieces and count from Q0', () => {
  const lines = new PrintedLines(HANDOUT_POLICY);
  const pieces = [
    'boot\n$ Process spin 5 has u',
    'sed 10ms in Q0\nProcess spin 5 has used 10ms in Q1\n',
  ];
  expect(pieces.flatMap((piece) => lines.add(piece))).toMatchObject([
    { number: 2, pid: 5, queue: 1 },
    { number: 3, pid: 5, queue: 2 },
  ]);
});

it('enlarges only the counts of spin, and never past an int', () => {
  expect(withLargerCounts('spin 100 &; sleep 5; spin 900000000')).toBe(
    'spin 1000 &; sleep 5; spin 2000000000',
  );
});
