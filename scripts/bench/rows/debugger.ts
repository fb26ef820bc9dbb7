import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Lab } from '../../../e2e/app';
import { HANDOUT_POLICY } from '../../../core/policy/policy';
import { median, underMs } from '../measure';
import type { Bench, Result, Row } from '../row';
import { expect, sampleDuring, totalMegabytes, usageOf, withLab } from '../window';

const RUNS = 3;
const STEPS = 12;
const ALLOWANCE_MB = 400;
const SAMPLE_MS = 100;
const SETTLE_MS = 1500;
const TEN_TIMES_THE_HANDOUT = 'spin 1000000 &; spin 2000000 &; spin 3000000 &;';

/** Notes the time from each click or key until the source has its arrow, in a new place. */
const WATCH_MOVES = `{
  let pressedAt = null, before, arrive;
  const place = () => document.querySelector('.line-next') &&
    ['.line-next', '.position', '.scrubber-time', '.moment .why']
      .map((it) => document.querySelector(it).textContent).join();
  const press = (event) => {
    [pressedAt, before] = [event.timeStamp, place()];
    window.moved = new Promise((resolve, reject) => {
      arrive = resolve;
      setTimeout(() => pressedAt === event.timeStamp && reject(new Error('Nothing moved.')), 60000);
    });
    moved.catch(() => {});
  };
  addEventListener('keydown', press, true);
  addEventListener('click', press, true);
  new MutationObserver(() => {
    if (pressedAt === null || !place() || place() === before) return;
    arrive(performance.now() - pressedAt);
    pressedAt = null;
  }).observe(document.body, { childList: true, characterData: true, subtree: true });
}`;

const untilIdle = (lab: Lab): Promise<void> => expect(lab.page.locator('.working')).toHaveCount(0);
const why = (lab: Lab, region: string): Promise<void> =>
  lab.region(region).getByRole('button', { name: 'Show me why' }).first().click();

async function timed(lab: Lab, act: () => Promise<void>): Promise<number> {
  await act();
  const ms = await lab.page.evaluate<number>('moved');
  await untilIdle(lab);
  return ms;
}

/** The median of steps forwards, and then as many back. */
async function timeSteps(lab: Lab, key: string): Promise<number> {
  const times = [];
  for (const keys of [key, `Shift+${key}`]) {
    for (let step = 0; step < STEPS; step++)
      times.push(await timed(lab, () => lab.page.keyboard.press(keys)));
  }
  return median(times);
}

/** Opens the solution under a policy whose boost comes later than its own, so that it has a finding. */
async function openBroken(bench: Bench, lab: Lab): Promise<void> {
  const policy = join(lab.home, 'policy.json');
  writeFileSync(policy, JSON.stringify({ ...HANDOUT_POLICY, boostMs: 2400 }));
  await lab.drop(policy);
  await lab.button('Set as the course’s policy').click();
  await lab.menu('view-run');
  await lab.setSpeed('Fastest');
  await lab.drop(bench.solutionFolder());
  await expect(lab.rules('broken')).toHaveText([/boost/i]);
  await expect(lab.verdict.locator('.spinner')).toHaveCount(0);
  await expect(lab.button('Stop')).toBeDisabled();
  await sleep(SETTLE_MS);
}

interface Memory {
  /** Added up over the app's processes, as in every other row. */
  resident: number;
  /** With each shared page divided among its processes. Only Linux tells this; elsewhere NaN. */
  proportional: number;
}
type Growth = Memory & { left: number };

function proportionalMegabytes(pid: number): number {
  if (process.platform !== 'linux') return NaN;
  try {
    const kilobytes = /^Pss: +(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1];
    return (Number(kilobytes ?? 0) * 1024) / 1e6;
  } catch {
    return 0; // It has ended since it was listed.
  }
}

async function memoryOf(lab: Lab): Promise<Memory> {
  const processes = await usageOf(lab.app);
  return {
    resident: totalMegabytes(processes),
    proportional: processes.reduce((sum, { pid }) => sum + proportionalMegabytes(pid), 0),
  };
}

/** What the app's memory grows by at most during `use`, and what is left of that after closing. */
async function growth(lab: Lab, use: () => Promise<void>): Promise<Growth> {
  const { samples } = await sampleDuring(() => memoryOf(lab), SAMPLE_MS, use);
  const [before] = samples;
  await lab.button('Close the debugger').click();
  await sleep(SETTLE_MS);
  const most = (kind: keyof Memory): number =>
    Math.round(Math.max(...samples.map((it) => it[kind])) - before[kind]);
  const left = (await memoryOf(lab)).resident - before.resident;
  return { resident: most('resident'), proportional: most('proportional'), left };
}

async function timeFinding(bench: Bench, lab: Lab): Promise<number[]> {
  await openBroken(bench, lab);
  await lab.page.evaluate(WATCH_MOVES);
  const first = await timed(lab, () => why(lab, 'Verdict'));
  await expect(lab.region('Likely lines')).toContainText('the boost wrote to');
  const [line, decision] = [await timeSteps(lab, 's'), await timeSteps(lab, 'd')];
  await lab.button('Close the debugger').click();
  return [first, await timed(lab, () => why(lab, 'Verdict')), line, decision];
}

async function memoryOfFinding(bench: Bench, lab: Lab): Promise<Growth> {
  await openBroken(bench, lab);
  await lab.page.evaluate(WATCH_MOVES);
  return growth(lab, async () => {
    await timed(lab, () => why(lab, 'Verdict'));
    await timeSteps(lab, 'd');
  });
}

async function memoryOfLongRun(bench: Bench, lab: Lab): Promise<Growth> {
  await openBroken(bench, lab);
  await lab.type(TEN_TIMES_THE_HANDOUT);
  await expect(lab.button('Stop')).toBeEnabled();
  await expect(lab.button('Stop')).toBeDisabled();
  await lab.setSpeed('Real time');
  await lab.region('Timeline').locator('canvas').press('ArrowRight');
  await sleep(SETTLE_MS);
  await lab.page.evaluate(WATCH_MOVES);
  return growth(lab, async () => {
    await timed(lab, () => why(lab, 'Timeline'));
    const slider = lab.page.getByLabel('Go to a tick');
    const last = Number(await slider.getAttribute('max'));
    expect(last).toBeGreaterThan(500);
    for (const share of [0.98, 0.1, 0.7, 0.3, 0.9, 0.5]) {
      await slider.fill(String(Math.round(last * share)));
      await untilIdle(lab);
      await timed(lab, () => lab.page.keyboard.press('d'));
    }
    await lab.button('Pin a value').click();
    await lab.page.getByRole('table', { name: 'Processes' }).getByRole('button').last().click();
    await expect(lab.page.getByRole('button', { name: /^Unpin/ })).toBeVisible();
  });
}

function memoryResult(work: string, { resident, proportional, left }: Growth): Result {
  const unshared = Number.isNaN(proportional) ? '' : ` (+${proportional} by PSS)`;
  return {
    work,
    ours: `+${resident} MB${unshared}, ${left < 0 ? '' : '+'}${left} after closing`,
    target: { text: `at most +${ALLOWANCE_MB} MB`, met: resident <= ALLOWANCE_MB },
  };
}

export const row: Row = {
  table: 'Tools',
  async measure(bench) {
    bench.solutionFolder();
    const runs: number[][] = [];
    for (let run = 0; run < RUNS; run++)
      runs.push(await withLab(bench, (lab) => timeFinding(bench, lab)));
    const medianAt = (index: number): number => median(runs.map((it) => it[index] ?? NaN));
    const short = await withLab(bench, (lab) => memoryOfFinding(bench, lab));
    const long = await withLab(bench, (lab) => memoryOfLongRun(bench, lab));
    return [
      underMs('Show me why, on a finding of an MIT-based MLFQ', medianAt(0), 2000),
      underMs('The same finding again, after the debugger was closed', medianAt(1), 500),
      underMs('A step by line, either way', medianAt(2), 50),
      underMs('A step by decision, either way', medianAt(3), 50),
      memoryResult('Memory of the whole app, with that finding open', short),
      memoryResult('The same, all over a run ten times the handout’s length', long),
    ];
  },
};
