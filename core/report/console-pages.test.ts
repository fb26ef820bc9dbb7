import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_PAGES, PAGE_COLUMNS, PAGE_ROWS, paginateConsole } from './console-pages';

it('leaves out no line and no part of one, and fills no page past its size', () => {
  const line = fc.string({
    unit: fc.constantFrom('a', ' ', 'é', '𝛑'),
    maxLength: 200,
    size: 'max',
  });
  const property = fc.property(fc.array(line, { maxLength: 150, size: 'max' }), (lines) => {
    const pages = paginateConsole([...lines, '$ ']);
    const rebuilt: string[] = [];
    for (const { line, text } of pages.flat()) rebuilt[line - 1] = (rebuilt[line - 1] ?? '') + text;
    expect(rebuilt).toEqual([...lines, '$ ']);
    expect(pages).toHaveLength(Math.ceil(pages.flat().length / PAGE_ROWS));
    expect(pages.every((page) => page.length <= PAGE_ROWS)).toBe(true);
    expect(pages.flat().every(({ text }) => [...text].length <= PAGE_COLUMNS)).toBe(true);
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
});

it('shares the lines evenly, so that no picture holds a lone line', () => {
  const pages = paginateConsole([...Array<string>(49).fill('line'), '']);
  expect(pages.map((page) => page.length)).toEqual([17, 16, 16]);
});

it('refuses an empty console, and a run that needs too many pictures', () => {
  const lines = Array<string>(MAX_PAGES * PAGE_ROWS).fill('line');
  expect(() => paginateConsole([''])).toThrow(/is empty/);
  expect(paginateConsole(lines)).toHaveLength(MAX_PAGES);
  expect(() => paginateConsole([...lines, 'more'])).toThrow(/2,401 lines .* 100 pictures/);
});
