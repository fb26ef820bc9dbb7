import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeChange, type CodeLine } from './changes';
import { compareTrees, listFile, MAX_SHOWN_LINES } from './compare';

const textOf = (line: CodeLine) => line.tokens.map(({ text }) => text).join('');
const compare = (before: string, after: string, path = 'proc.c') =>
  compareTrees(new Map([[path, before]]), new Map([[path, after]]));
const numbered = (length: number, word = 'line') =>
  Array.from({ length }, (_, index) => `  ${word}${index};\n`).join('');

describe('compareTrees', () => {
  it('numbers both sides, with three lines of context and the enclosing function', () => {
    const before = `void\nscheduler(void)\n{\n${numbered(20)}}\n`;
    const [file] = compare(before, before.replace('line10;', 'changed;\n  extra;'));
    expect(file!.hunks.map(({ within }) => within)).toEqual(['scheduler(void)']);
    expect(file!.hunks[0]!.lines.map((line) => [line.change, line.before, line.after])).toEqual([
      ...[11, 12, 13].map((number) => ['same', number, number]),
      ['removed', 14, null],
      ['added', null, 14],
      ['added', null, 15],
      ...[15, 16, 17].map((number) => ['same', number, number + 1]),
    ]);
    expect(describeChange(file!)).toBe('2 added, 1 removed');
  });

  it('does not place a new function inside the one before it', () => {
    const before = `void\nold(void)\n{\n${numbered(9)}}\n`;
    expect(compare(before, `${before}int added;\n`)[0]!.hunks[0]!.within).toBeNull();
  });

  it.each(['a\r\nb\r\n', 'a\rb\r', 'a\nb', 'a\r\r\nb\n'])('sees no change in %j', (after) => {
    expect(compare('a\nb\n', after)).toEqual([]);
  });

  it('shows exactly the lines that turn the old file into the new one', () => {
    const lines = fc.array(fc.constantFrom('a', 'b', '', '/* c', '*/', '"d'), { maxLength: 30 });
    const join = (all: string[]) => all.map((line) => `${line}\n`).join('');
    const property = fc.property(lines, lines, (before, after) => {
      const shown = compare(join(before), join(after)).flatMap(({ hunks }) =>
        hunks.flatMap((hunk) => hunk.lines),
      );
      const removed = shown.filter(({ change }) => change === 'removed').map((l) => l.before);
      const rebuilt = before.filter((_, index) => !removed.includes(index + 1));
      for (const line of shown.filter(({ change }) => change === 'added')) {
        rebuilt.splice(line.after! - 1, 0, textOf(line));
      }
      expect(rebuilt).toEqual(after);
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });

  it('colours a changed line by the comment that it lies in', () => {
    const before = `/*\n${numbered(10)}*/\n`;
    const [file] = compare(before, before.replace('line8', 'return'));
    const added = file!.hunks[0]!.lines.find(({ change }) => change === 'added')!;
    expect(added.tokens).toEqual([{ text: '  return;', syntax: 'comment' }]);
  });

  it('shows a file with no line in common as rewritten', () => {
    const [file] = compare(numbered(2500, 'old'), numbered(2500, 'new'), 'notes.txt');
    expect(describeChange(file!)).toBe('2500 added, 2500 removed');
  });

  it('refuses two versions that have little to do with each other', () => {
    expect(() => compare('', numbered(MAX_SHOWN_LINES + 1), 'notes.txt')).toThrow(/20,000 lines/);
  });
});

describe('listFile', () => {
  const syntaxOf = (path: string, text: string) =>
    Object.fromEntries(
      listFile(path, text).hunks[0]!.lines.flatMap(({ tokens }) =>
        tokens.map((token) => [token.text.trim(), token.syntax]),
      ),
    );

  it('colours C', () => {
    expect(syntaxOf('a.c', '#define N 6\nint f(void) { return g("x"); } // y\n')).toMatchObject({
      ...{ '#define': 'macro', int: 'type', f: 'function', return: 'keyword' },
      ...{ g: 'function', '"x"': 'literal', '// y': 'comment' },
    });
  });

  it('colours the comments of a Makefile, and expands tabs', () => {
    const [line] = listFile('Makefile', 'a\tb # c').hunks[0]!.lines;
    expect(line!.tokens).toEqual([
      { text: 'a   b ', syntax: 'plain' },
      { text: '# c', syntax: 'comment' },
    ]);
  });
});
