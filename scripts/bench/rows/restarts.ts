import { endure } from '../endure';
import type { Row } from '../row';
import { expect, untilConsoleShows, usageOf } from '../window';

export const row: Row = {
  table: 'Endurance',
  position: 2,
  measure: (bench) =>
    endure(bench, '200 restarts, each to a prompt', async (lab) => {
      const processes = (await usageOf(lab.app)).length;
      for (let restart = 0; restart < 200; restart++) {
        // The mark tells this boot's prompt from the next one's.
        await lab.region('Console').locator('textarea').press('#');
        await untilConsoleShows(lab, /\$ #/);
        await lab.menu('restart');
        await untilConsoleShows(lab, /\$\s*$/);
      }
      await expect.poll(async () => (await usageOf(lab.app)).length).toBeLessThanOrEqual(processes);
    }),
};
