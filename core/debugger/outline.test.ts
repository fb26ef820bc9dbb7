import fc from 'fast-check';
import { expect, it } from 'vitest';
import { outlineOf } from './outline';

const SOURCE = `#include "proc.h"
#define PERIOD 12
int quanta[] = { 1, 2,
                 3 };
/* if (ghost) { */
int
charge(struct proc *p, int new)
{
  if (p == 0)
    return 0;
  for (int i = 0; i < new; i++) {
    if (p->state != RUNNING &&
        --p->left[i] == 0)
      continue;
    p->level = p->level + 1; // move(p);
  }
  cprintf("x = %d; }", lookup(p));
  return 1;
}
`;

function summary(text: string) {
  const { routines, definitions, includes } = outlineOf('proc.c', text);
  const lines = routines
    .flatMap((it) => it.lines)
    .map((it) => [it.line, it.test, it.guards.map(({ line }) => line), [...it.steps]] as const);
  return {
    includes,
    routines: routines.map(({ name, parameters }) => [name, parameters.length]),
    definitions: [...definitions].map(([name, its]) => [name, its.map(({ line }) => line)]),
    lines: lines.filter(([, test, guards]) => test || guards.length > 0),
  };
}

it('finds the tests that decide whether each line runs, early exits too', () => {
  expect(summary(SOURCE)).toEqual({
    includes: ['proc.h'],
    routines: [['charge', 2]],
    definitions: [
      ['PERIOD', [2]],
      ['quanta', [3, 4]],
    ],
    lines: [
      [9, 'if', [], []],
      [10, null, [9], []],
      [11, 'loop', [9], ['i']],
      [12, 'if', [11, 9], []],
      [13, 'if', [11, 9], ['.left']],
      [14, null, [12, 13, 11, 9], []],
      [15, null, [12, 13, 11, 9], ['.level']],
      [17, null, [9], []],
      [18, null, [9], []],
    ],
  });
});

it('takes nothing in a comment or a string for code', () => {
  const { lines } = outlineOf('proc.c', SOURCE);
  expect([...lines.get(15)!.calls]).toEqual([]);
  expect([...lines.get(17)!.calls, ...lines.get(17)!.assigns]).toEqual(['cprintf', 'lookup']);
});

it.each(['\r\n', '\r'])('reads lines that end in %j alike', (end) => {
  expect(summary(SOURCE.replaceAll('\n', end))).toEqual(summary(SOURCE));
});

it('keeps each line’s number in a file with any part missing', () => {
  const property = fc.property(fc.nat(SOURCE.length), fc.nat(40), (from, length) => {
    const text = SOURCE.slice(0, from) + SOURCE.slice(from + length);
    const lines = text.split('\n');
    for (const { line, names } of outlineOf('proc.c', text).lines.values())
      for (const name of names) expect(lines[line - 1]).toContain(name.replace('.', ''));
  });
  fc.assert(property, { seed: 14 });
});
