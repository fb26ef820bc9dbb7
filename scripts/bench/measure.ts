import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../script';
import type { Result } from './row';

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted[index] ?? NaN;
  return (at((sorted.length - 1) >> 1) + at(sorted.length >> 1)) / 2;
}

/** The median of `runs` samples, after `warmUps` that are not counted. */
export async function medianOf(
  runs: number,
  sample: () => number | Promise<number>,
  warmUps = 0,
): Promise<number> {
  const values = [];
  for (let run = 0; run < warmUps + runs; run++) values.push(await sample());
  return median(values.slice(warmUps));
}

/** Times the built command line as a whole process. `check` throws if the output is wrong. */
export function timeCli(
  args: string[],
  check: (stdout: string) => void,
  { status = 0, env = {} } = {},
): number {
  const start = performance.now();
  const result = spawnSync(process.execPath, [join(ROOT, 'dist', 'cli.js'), ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    maxBuffer: 2 ** 28,
    timeout: 600_000,
  });
  const elapsed = performance.now() - start;
  if (result.status !== status) {
    throw new Error(`mlfq-lab ${args[0]} exited with ${result.status}. ${result.stderr}`);
  }
  check(result.stdout);
  return elapsed;
}

export function duration(ms: number): string {
  if (ms >= 1000) return `${(ms / 1000).toFixed(ms >= 10_000 ? 1 : 2)} s`;
  return `${ms.toFixed(ms >= 10 ? 0 : 1)} ms`;
}

/** A time whose target is at most `limit` times its peer's. */
export function againstPeer(
  work: string,
  ms: number,
  peer: { name: string; ms: number },
  limit: number,
): Result {
  const ratio = ms / peer.ms;
  return {
    work,
    ours: `${duration(ms)} (${ratio.toFixed(2)}×)`,
    peer: `${peer.name}: ${duration(peer.ms)}`,
    target: { text: `at most ${limit}×`, met: ratio <= limit },
  };
}

export function underMs(work: string, ms: number, limit: number): Result {
  return {
    work,
    ours: duration(ms),
    target: { text: `under ${duration(limit)}`, met: ms < limit },
  };
}
