import { endure } from '../endure';
import type { Row } from '../row';
import { expect, untilConsoleShows } from '../window';

const TICKS_IN_A_DAY = 24 * 60 * 60 * 10;

export const row: Row = {
  table: 'Endurance',
  position: 1,
  measure: (bench) =>
    endure(bench, 'A day of guest time, with a job that wakes every 10 s', async (lab) => {
      await lab.setSpeed('Fastest');
      await lab.type(`interactive ${TICKS_IN_A_DAY / 100} 200 100; echo a day has passed | wc`);
      await untilConsoleShows(lab, /1 4 17/);
      await lab.setSpeed('Real time');
      await expect(lab.page.getByText('too long to keep whole')).toBeVisible();
    }),
};
