import fc from 'fast-check';
import { expect, it } from 'vitest';
import { markdownProse } from './markdown';

const textOf = (source: string) =>
  markdownProse(source, 1)
    .flatMap((block) => block.spans.map(({ text }) => text))
    .join('');

it.each([
  '<b onclick="x">bold</b> <!-- kept -->',
  '<script>\nalert(1)\n</script>',
  '![a diagram](https://example.org/a.png)',
  '[1]: Arpaci-Dusseau',
  'struct proc *p, *q; ticks_left -- "quoted" (c)',
  '2*level*tick, and (a+1)*b[i]*(c)',
  'One line\nand the next',
])('leaves %j as typed', (source) => {
  expect(textOf(source)).toBe(source);
});

it('prints a link as text, with its address once', () => {
  expect(textOf('[OSTEP](https://ostep.org/ü) <https://a.org> [b.org](b.org)')).toBe(
    'OSTEP (https://ostep.org/ü) https://a.org b.org',
  );
});

it('nests emphasis', () => {
  expect(markdownProse('**a *b `c`* ~~d~~**', 1)[0].spans).toEqual([
    { text: 'a ', strong: true },
    { text: 'b ', strong: true, emphasis: true },
    { text: 'c', strong: true, emphasis: true, code: true },
    { text: ' ', strong: true },
    { text: 'd', strong: true, struck: true },
  ]);
});

it.each([
  ['# 3. Test results\nPart\n===', 1, [2, 2]],
  ['## a\n#### b\n## c', 1, [2, 3, 2]],
  ['# a\n## b\n### c', 2, [3, 4, 4]],
] as const)('keeps the headings of %j below level %i', (source, under, levels) => {
  expect(markdownProse(source, under).map(({ level }) => level)).toEqual(levels);
});

it('reads a table, and leaves one that is too wide for a page as typed', () => {
  expect(markdownProse('| a | b |\n|---|--:|\n| 1 |', 1)).toEqual([
    {
      kind: 'grid',
      head: [[{ text: 'a' }], [{ text: 'b' }]],
      rows: [[[{ text: '1' }], []]],
      alignments: [null, 'right'],
    },
  ]);
  const wide = ['|a'.repeat(17), '|-'.repeat(17)];
  expect(markdownProse(wide.join('\n'), 1)).toMatchObject([
    { kind: 'listing', lines: wide.map((text) => [{ text }]) },
  ]);
});

it('colours C, and no other language', () => {
  const [c, shell] = markdownProse('```c\nreturn;\n```\n```sh\nreturn;\n```', 1);
  expect(c.lines[0][0]).toEqual({ text: 'return', syntax: 'keyword' });
  expect(shell.lines).toEqual([[{ text: 'return;', syntax: 'plain' }]]);
});

it('loses no word among any marks', () => {
  const mark = fc.constantFrom(...'* ** _ ~~ ` # > - 1. [ ] ( ) ! <'.split(' '), ' ', '\n', '\n\n');
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.array(mark, { maxLength: 2 }), fc.constant(' word '))),
      (parts) => {
        const prose = markdownProse(parts.flat(2).join(''), 1);
        expect(JSON.stringify(prose).match(/word/g) ?? []).toHaveLength(parts.length);
      },
    ),
    { seed: 15 },
  );
});
