import { setTimeout as sleep } from 'node:timers/promises';
import { median, underMs } from '../measure';
import type { Row } from '../row';
import { expect, untilConsoleShows, withLab } from '../window';

const TYPED = 'the quick brown fox jumps over the lazy dog';

/** Notes, for each key, the time from its event until the console's rows hold the echo. */
const WATCH_ECHOES = `{
  const rows = document.querySelector('.xterm-rows');
  let typed = '$ ', pressedAt = null;
  window.echoes = [];
  addEventListener('keydown', (event) => { typed += event.key; pressedAt = event.timeStamp; }, true);
  new MutationObserver(() => {
    if (pressedAt === null || !rows.textContent.includes(typed)) return;
    if (!typed.endsWith(' ')) echoes.push(performance.now() - pressedAt);
    pressedAt = null;
  }).observe(rows, { childList: true, subtree: true });
}`;

export const row: Row = {
  table: 'Speed',
  position: 7,
  measure: (bench) =>
    withLab(bench, async (lab) => {
      await lab.page.evaluate(WATCH_ECHOES);
      for (const [index, key] of [...TYPED].entries()) {
        await lab.page.keyboard.press(key);
        await untilConsoleShows(lab, new RegExp(TYPED.slice(0, index + 1)));
        // Uneven pauses, so that keys do not fall in step with ticks or frames.
        await sleep(60 + ((index * 37) % 50));
      }
      const echoes = await lab.page.evaluate<number[]>('echoes');
      expect(echoes).toHaveLength(TYPED.replaceAll(' ', '').length);
      return [underMs('Key press to echo', median(echoes), 30)];
    }),
};
