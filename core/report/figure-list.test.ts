import { expect, it } from 'vitest';
import { arrangeFigures, captionOf, keyOf, toEntries } from './figure-list';
import { capture, reportRun, RUN } from './testing/samples';

it("keeps the user's order and choices, and includes what the draft has not heard of", () => {
  const entries = toEntries([
    { ...capture('c.png'), caption: 'Last first' },
    capture('gone.png'),
    { ...capture('a.png'), included: false },
  ]);
  const files = ['a.png', 'b.png', 'c.png'].map((file) => capture(file));
  const arranged = arrangeFigures(entries, files, []);
  expect(arranged.map((one) => [keyOf(one), one.included, captionOf(one)])).toEqual([
    ['c.png', true, 'Last first'],
    ['a.png', false, 'The window'],
    ['b.png', true, 'The window'],
  ]);
});

it('puts each new run after its captures, and one of unknown age after them all', () => {
  const files = [10, 30].map((takenAt) => {
    const picture = capture(`${takenAt}.png`);
    return { ...picture, label: { ...picture.label!, takenAt } };
  });
  const runs = [40, null, 20].map((takenAt) => reportRun(RUN, { id: `at-${takenAt}`, takenAt }));
  const keys = arrangeFigures([], files, runs).map(keyOf);
  expect(keys).toEqual(['10.png', 'at-20', '30.png', 'at-null', 'at-40']);
});
