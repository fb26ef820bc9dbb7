import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { HANDOUT_POLICY } from '../../../core/policy/policy';
import type { Recording } from '../../../core/run/recording';
import type { RunSpec } from '../../../core/run/run-spec';
import { runScript } from '../../run/run-script';
import { testBuild, type Variant } from './test-kernels';

/** The slowest machine, on which `spin 5000` takes one tick, keeps the tests short. */
export function runOn(variant: Variant, lines: string[], spec: Partial<RunSpec> = {}) {
  const kernel = testBuild(variant);
  return runScript({ policy: HANDOUT_POLICY, kernel, slowdown: 10, ...spec }, { lines });
}

/** The notices in force at the end of a run, by topic. */
export function noticesOf({ events }: Recording) {
  const latest = new Map(events.flatMap((it) => (it.kind === 'notice' ? [[it.topic, it]] : [])));
  return Object.fromEntries([...latest].filter(([, { message }]) => message !== ''));
}

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'mlfq-own-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A copy of a build that the test may change, under an awkward name. */
export function scratchBuild(variant: Variant): string {
  const folder = join(scratchFolder(), 'мой xv6');
  cpSync(testBuild(variant), folder, { recursive: true });
  return folder;
}
