import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect as expectBriefly, type ElectronApplication } from '@playwright/test';
import { buildSync } from 'esbuild';
import { Lab } from '../../e2e/app';
import { findElectron } from '../../main/launch/find-electron';
import { sandboxArguments } from '../../main/launch/start-app';
import type { Bench } from './row';

export const expect = expectBriefly.configure({ timeout: 300_000 });

/** Lends the packaged app at its first prompt, with an empty data folder. */
export async function withLab<T>(
  bench: Bench,
  use: (lab: Lab) => Promise<T>,
  env: Record<string, string> = {},
): Promise<T> {
  process.env.MLFQ_LAB_APP = await bench.app();
  const lab = await Lab.launch(mkdtempSync(join(bench.scratch, 'home-')), [], { env });
  try {
    const result = await use(lab);
    expect(lab.pageErrors).toEqual([]);
    return result;
  } finally {
    await lab.app.close();
  }
}

/** The command that opens an empty window on the Electron that the app is built on. */
export async function bareWindow({ scratch }: Bench): Promise<{ file: string; args: string[] }> {
  const outfile = join(scratch, 'bare-window.js');
  buildSync({ entryPoints: [join(__dirname, 'bare-window.ts')], outfile, format: 'cjs' });
  const args = [outfile, `--user-data-dir=${join(scratch, 'bare')}`, ...sandboxArguments()];
  return { file: (await findElectron()).executable, args };
}

export interface ProcessUsage {
  pid: number;
  cpuSeconds: number;
  /** Resident memory. Pages that processes share count in each of them. */
  megabytes: number;
}

export function usageOf(electron: ElectronApplication): Promise<ProcessUsage[]> {
  return electron.evaluate(({ app }) =>
    app.getAppMetrics().map(({ pid, cpu, memory }) => ({
      pid,
      cpuSeconds: cpu.cumulativeCPUUsage ?? NaN,
      megabytes: (memory.workingSetSize * 1024) / 1e6,
    })),
  );
}

export function totalMegabytes(processes: ProcessUsage[]): number {
  return Math.round(processes.reduce((sum, { megabytes }) => sum + megabytes, 0));
}

export async function megabytesOf(electron: ElectronApplication): Promise<number> {
  return totalMegabytes(await usageOf(electron));
}

/** The first sample is from before the work, and the last from its end. */
export async function sampleDuring<Sample, Outcome>(
  measure: () => Promise<Sample>,
  everyMs: number,
  work: () => Promise<Outcome>,
): Promise<{ samples: [Sample, ...Sample[]]; outcome: Outcome }> {
  const samples: [Sample, ...Sample[]] = [await measure()];
  let ended = false;
  const sample = async (): Promise<void> => {
    do {
      await sleep(everyMs);
      samples.push(await measure());
    } while (!ended);
  };
  const [outcome] = await Promise.all([work().finally(() => (ended = true)), sample()]);
  return { samples, outcome };
}

/** Waits for console text without polling, which would itself keep the page busy. */
export async function untilConsoleShows(lab: Lab, pattern: RegExp): Promise<void> {
  await lab.consoleRows.evaluate(
    (rows, source) =>
      new Promise<void>((resolve, reject) => {
        const wanted = new RegExp(source);
        const observer = new MutationObserver(() => {
          if (!wanted.test(rows.textContent)) return;
          observer.disconnect();
          resolve();
        });
        if (wanted.test(rows.textContent)) return resolve();
        observer.observe(rows, { childList: true, subtree: true });
        setTimeout(() => reject(new Error(`No ${source} in: ${rows.textContent}`)), 300_000);
      }),
    pattern.source,
  );
}

/** Pastes lines into the console as a user would. */
export async function paste(lab: Lab, text: string): Promise<void> {
  await lab.app.evaluate(({ clipboard }, pasted) => clipboard.writeText(pasted), text);
  await lab.region('Console').locator('textarea').press('ControlOrMeta+v');
}
