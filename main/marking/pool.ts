import { availableParallelism, totalmem } from 'node:os';
import { unjudged } from '../../core/check/conclude';
import type { CheckResult, Submission } from '../../core/marking/submission';
import type { Policy } from '../../core/policy/policy';
import type { CheckTask } from '../workers/check.worker';
import { runTask, TimeLimitError, type TaskWorker } from '../workers/task';

/** For one submission. A sound build needs a few seconds. */
export const CHECK_LIMIT_SECONDS = 120;
const BYTES_PER_BUILD = 700 * 2 ** 20;

const TOO_SLOW = `Checking it took over ${CHECK_LIMIT_SECONDS} s, so it was stopped with no verdict.`;
const DIED = 'The process that was checking it stopped with no verdict. Check it again by itself.';

export interface Pool {
  startWorker: () => TaskWorker;
  /** How many processes run at once. */
  size?: number;
  /** Ends every process. What is not finished by then gives null. */
  signal?: AbortSignal;
}

/** One process for each core, in at most half of the memory. */
export function poolSize(cores = availableParallelism(), bytes = memoryLimit()): number {
  return Math.max(1, Math.min(cores, Math.floor(bytes / 2 / BYTES_PER_BUILD)));
}

/** Free memory would mislead: macOS does not count its file cache as free. */
function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/**
 * Checks submissions side by side, and gives each one's coming result, in the order given. Each
 * build has a process of its own, so that whatever it does to the emulator ends there. All the
 * rest share one. No promise is rejected: whatever goes wrong is that submission's result.
 */
export function checkInPool(
  submissions: readonly Submission[],
  policy: Policy,
  { startWorker, size = poolSize(), signal }: Pool,
): Map<Submission, Promise<CheckResult | null>> {
  const deliveries = new Map<Submission, (result: CheckResult | null) => void>();
  const results = new Map<Submission, Promise<CheckResult | null>>();
  for (const submission of submissions) {
    results.set(submission, new Promise((resolve) => deliveries.set(submission, resolve)));
  }

  async function checkBatch(batch: Submission[]): Promise<void> {
    let worker: TaskWorker | undefined;
    for (const submission of batch) {
      const task: CheckTask = { task: 'check', submission, policy };
      let result: CheckResult | null;
      try {
        signal?.throwIfAborted();
        worker ??= startWorker();
        result = await runTask(worker, task, { signal, limitSeconds: CHECK_LIMIT_SECONDS });
      } catch (error) {
        worker?.end();
        worker = undefined;
        const summary = error instanceof TimeLimitError ? TOO_SLOW : DIED;
        const verdict = unjudged(policy, 'inconclusive', summary);
        result = signal?.aborted ? null : { ...submission, verdict };
      }
      deliveries.get(submission)?.(result);
    }
    worker?.end();
  }

  const waiting = batchesOf(submissions);
  async function takeBatches(): Promise<void> {
    for (let batch; (batch = waiting.shift());) await checkBatch(batch);
  }
  for (let lane = 0; lane < size; lane++) void takeBatches();
  return results;
}

/** The logs go first: they are soon done, and then hold up no row. */
function batchesOf(submissions: readonly Submission[]): Submission[][] {
  const builds = submissions.filter(({ kind }) => kind === 'build');
  return [submissions.filter(({ kind }) => kind !== 'build'), ...builds.map((build) => [build])];
}
