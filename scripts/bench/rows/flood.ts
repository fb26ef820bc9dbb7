import { endure } from '../endure';
import type { Row } from '../row';
import { expect, paste, untilConsoleShows } from '../window';

const cat = (file: string, times: number): string => `cat${` ${file}`.repeat(times)}`;

/** 12,000 copies of the README, which has more than 850 bytes. */
const FLOOD = [
  `${cat('README', 25)} > a`,
  `${cat('a', 2)} > b`,
  [...Array<string>(8).fill(cat('b', 30)), 'echo the flood is over | wc\n'].join('; '),
];

export const row: Row = {
  table: 'Endurance',
  position: 4,
  measure: (bench) =>
    endure(bench, 'A program that floods the console with 10 MB', async (lab) => {
      await lab.setSpeed('Fastest');
      await paste(lab, FLOOD.join('\n'));
      await untilConsoleShows(lab, /1 4 18/);
      await lab.setSpeed('Real time');
      await expect(lab.page.getByText('too long to keep whole')).toBeVisible();
    }),
};
