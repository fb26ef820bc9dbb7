import { endure } from '../endure';
import type { Row } from '../row';
import { paste, untilConsoleShows } from '../window';

const LINE = `${'123456789 '.repeat(4)}123456789\n`;

export const row: Row = {
  table: 'Endurance',
  position: 5,
  measure: (bench) =>
    endure(bench, 'A 100 KB paste in real time, of which no byte is lost', async (lab) => {
      await lab.type('wc');
      await paste(lab, `${LINE.repeat(2000)}end\n`);
      await untilConsoleShows(lab, /end\s*$/);
      await lab.page.keyboard.press('Control+d');
      await untilConsoleShows(lab, /2001 10001 100004/);
    }),
};
