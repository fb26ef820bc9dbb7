import { setTimeout as sleep } from 'node:timers/promises';
import { _electron } from '@playwright/test';
import { assertHandoutSchedule } from '../../handout-schedule';
import { medianOf } from '../measure';
import type { Bench, Row } from '../row';
import { bareWindow, expect, megabytesOf, withLab } from '../window';

const RUNS = 3;
const SETTLE_MS = 1000;
const ALLOWANCE_MB = 250;

function ofApp(bench: Bench): Promise<number> {
  return withLab(bench, async (lab) => {
    await lab.finishHandoutTest();
    await sleep(SETTLE_MS);
    const megabytes = await megabytesOf(lab.app);
    assertHandoutSchedule(await lab.consoleText());
    return megabytes;
  });
}

async function ofBareWindow(bench: Bench): Promise<number> {
  const { file, args } = await bareWindow(bench);
  const electron = await _electron.launch({ executablePath: file, args });
  try {
    await expect((await electron.firstWindow()).getByRole('heading')).toBeVisible();
    await sleep(SETTLE_MS);
    return await megabytesOf(electron);
  } finally {
    await electron.close();
  }
}

export const row: Row = {
  table: 'Speed',
  position: 5,
  async measure(bench) {
    const ours = await medianOf(RUNS, () => ofApp(bench));
    const bare = await medianOf(RUNS, () => ofBareWindow(bench));
    return [
      {
        work: "Memory of the whole app after the handout's test",
        ours: `${ours} MB (+${ours - bare})`,
        peer: `Bare window: ${bare} MB`,
        target: { text: `at most +${ALLOWANCE_MB} MB`, met: ours - bare <= ALLOWANCE_MB },
      },
    ];
  },
};
