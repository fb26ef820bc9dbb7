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
  { status = 0, env = {}, launcher = [] as string[] } = {},
): number {
  const [program, ...words] = [...launcher, process.execPath, join(ROOT, 'dist', 'cli.js')];
  const start = performance.now();
  const result = spawnSync(program, [...words, ...args], {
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

/** Times `check` on builds that must all follow the policy, under a `launcher` such as taskset. */
export function timeCheckOfCorrect(path: string, builds: number, launcher: string[] = []): number {
  const verify = (stdout: string): void => {
    const found = stdout.split('"verdict":"follows"').length - 1;
    if (found !== builds) throw new Error(`${found} builds follow the policy, not ${builds}.`);
  };
  return timeCli(['check', '--json', path], verify, { launcher });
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
