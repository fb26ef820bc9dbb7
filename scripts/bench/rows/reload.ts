import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Lab } from '../../../e2e/app';
import { testBuild, testKernel } from '../../../main/own-kernel/testing/test-kernels';
import { medianOf, underMs } from '../measure';
import { Unavailable, type Bench, type Result, type Row } from '../row';
import { expect, untilConsoleShows, withLab } from '../window';

const RUNS = 3;
const LIMIT_MS = 2000;

interface Build {
  /** A folder that the row may write to. */
  folder: string;
  command: string;
  firstLine: RegExp;
  /** Gives the kernel's next build, and something on the console that only it shows. */
  next(): { kernel: Buffer; shows: string };
}

async function timeReloads(lab: Lab, build: Build): Promise<number> {
  await lab.drop(build.folder);
  await expect(lab.region('Stamp')).toContainText('own kernel');
  await untilConsoleShows(lab, /\$/);
  await lab.type(build.command);
  await untilConsoleShows(lab, build.firstLine);
  return medianOf(RUNS, async () => {
    const { kernel, shows } = build.next();
    const start = performance.now();
    writeFileSync(join(build.folder, 'kernel'), kernel);
    await untilConsoleShows(lab, new RegExp(`${shows}.*${build.firstLine.source}`));
    return performance.now() - start;
  });
}

/** Each build differs in one letter of its boot message, which tells its console from the last. */
function buildsOf(kernel: Buffer, message: string): Build['next'] {
  let builds = 0;
  return () => {
    const shows = `${'ABCDEFGH'[builds++]}${message.slice(1)}`;
    kernel.write(shows, kernel.indexOf(shows.slice(1)) - 1);
    return { kernel, shows };
  };
}

async function line(bench: Bench, name: string, prepare: () => Build): Promise<Result> {
  const work = `A new \`kernel\` file, to the repeated command's first line in the window: ${name}`;
  try {
    const build = prepare();
    return underMs(work, await withLab(bench, (lab) => timeReloads(lab, build)), LIMIT_MS);
  } catch (error) {
    if (error instanceof Unavailable) return { work, ours: `not measured: ${error.message}` };
    throw error;
  }
}

function copyOf(source: string, folder: string): string {
  for (const name of ['kernel', 'fs.img']) cpSync(join(source, name), join(folder, name));
  return folder;
}

export const row: Row = {
  table: 'Tools',
  measure: async (bench) => [
    await line(bench, 'a test kernel', () => ({
      folder: copyOf(testBuild('dwarf5'), join(bench.scratch, 'test')),
      command: 'spin 100000',
      firstLine: /Process spin 3 has consumed 100 ms in Q1/,
      next: buildsOf(testKernel('dwarf5'), 'test kernel'),
    })),
    await line(bench, "MIT's kernel", () => ({
      folder: copyOf(bench.mitFolder(), join(bench.scratch, 'mit')),
      command: 'echo again | wc',
      firstLine: /1 1 6/,
      next: buildsOf(readFileSync(join(bench.mitFolder(), 'kernel')), 'starting'),
    })),
  ],
};
