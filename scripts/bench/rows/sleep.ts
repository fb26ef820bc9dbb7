import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Lab } from '../../../e2e/app';
import { Unavailable, type Row } from '../row';
import { megabytesOf, untilConsoleShows, usageOf, withLab } from '../window';

const ASLEEP_MS = 5000;
const AWAKE_MS = 3000;

async function ticksSoFar(lab: Lab): Promise<number> {
  const time = await lab
    .region('Timeline')
    .getByText(/^Tick \d+/)
    .textContent();
  return Number(/\d+/.exec(time ?? '')?.[0]);
}

export const row: Row = {
  table: 'Endurance',
  position: 6,
  async measure(bench) {
    if (process.platform === 'win32') throw new Unavailable('it needs the signal SIGSTOP');
    return withLab(bench, async (lab) => {
      await lab.type('spin 99999999');
      await untilConsoleShows(lab, /in Q3/);
      const processes = await usageOf(lab.app);
      const before = await ticksSoFar(lab);
      for (const { pid } of processes) process.kill(pid, 'SIGSTOP');
      await sleep(ASLEEP_MS);
      for (const { pid } of processes) process.kill(pid, 'SIGCONT');
      await sleep(AWAKE_MS);
      const ticks = (await ticksSoFar(lab)) - before;
      assert(ticks > 0, 'The machine did not go on.');
      const due = AWAKE_MS / 100;
      return [
        {
          work: 'Every process stopped for 5 s, as when the host sleeps',
          ours: `${ticks} ticks in the next 3 s, where ${due} are due; ${await megabytesOf(lab.app)} MB`,
        },
      ];
    });
  },
};
