import type { Submission } from '../../../core/check/output/results';
import type { Policy } from '../../../core/policy/policy';
import { classProgress } from '../../../core/protocol/check';
import { CHECK_LIMIT_SECONDS, checkInPool } from '../../check/pool';
import type { CheckTask } from '../../workers/check.worker';
import type { TaskWorker } from '../../workers/task';
import { send } from '../gateway';
import { runInWorker, startTaskWorker } from '../worker';

export async function checkFolder(
  folder: string,
  policy: Policy,
  signal: AbortSignal,
): Promise<void> {
  const find: CheckTask = { task: 'find', folder };
  const options = { signal, limitSeconds: CHECK_LIMIT_SECONDS };
  const all = await runInWorker<Submission[]>('check', find, options);
  send(classProgress, { total: all.length, results: [] });
  const startWorker = (): TaskWorker => startTaskWorker('check');
  for (const coming of checkInPool(all, policy, { startWorker, signal }).values()) {
    const result = await coming;
    signal.throwIfAborted();
    send(classProgress, { total: all.length, results: [result] });
  }
}
