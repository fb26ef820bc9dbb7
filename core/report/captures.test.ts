import { expect, it } from 'vitest';
import { arrangeCaptures, captionOf } from './captures';
import { capture } from './testing/samples';

it("keeps the user's order and choices, and includes what the draft has not heard of", () => {
  const entries = [
    { file: 'c.png', caption: 'Last first', included: true },
    { file: 'gone.png', caption: '', included: true },
    { file: 'a.png', caption: '', included: false },
  ];
  const files = ['a.png', 'b.png', 'c.png'].map((file) => capture(file));
  const arranged = arrangeCaptures(entries, files);
  expect(arranged.map((one) => [one.file, one.included, captionOf(one)])).toEqual([
    ['c.png', true, 'Last first'],
    ['a.png', false, 'The window'],
    ['b.png', true, 'The window'],
  ]);
});
