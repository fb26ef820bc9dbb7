import { setTimeout as sleep } from 'node:timers/promises';
import { endure } from '../endure';
import type { Row } from '../row';
import { expect, paste, untilConsoleShows } from '../window';

export const row: Row = {
  table: 'Endurance',
  position: 3,
  measure: (bench) =>
    endure(bench, '60 spinning processes, for 5 s at full speed', async (lab) => {
      await lab.setSpeed('Fastest');
      await paste(lab, `${'spin 99999999 &'.repeat(60)}\n`);
      await untilConsoleShows(lab, /Process spin 62 /);
      await sleep(5000);
      const spinners = (await lab.consoleText()).match(/Process spin \d+/g);
      expect(new Set(spinners).size).toBe(60);
      await lab.button('Stop').click();
      await expect(lab.button('Stop')).toBeDisabled();
      await lab.setSpeed('Real time');
    }),
};
