import { unjudged } from '../../../core/check/conclude';
import type { CheckResult, Submission } from '../../../core/check/output/results';
import type { Policy } from '../../../core/policy/policy';
import { classProgress } from '../../../core/protocol/check';
import type { CheckTask } from '../../workers/check.worker';
import { send } from '../gateway';
import { runInWorker } from '../worker';

/** Each build gets a process of its own, so that whatever it does to the emulator ends there. */
export async function checkFolder(
  folder: string,
  policy: Policy,
  signal: AbortSignal,
): Promise<void> {
  const find: CheckTask = { task: 'find', folder };
  const all = await runInWorker<Submission[]>('check', find, { signal });
  let done = 0;
  const onProgress = (result: CheckResult): void => {
    done += 1;
    if (!signal.aborted) send(classProgress, { total: all.length, results: [result] });
  };
  send(classProgress, { total: all.length, results: [] });
  while (done < all.length) {
    signal.throwIfAborted();
    const nextBuild = all.findIndex(({ kind }, index) => index >= done && kind === 'build');
    const submissions = all.slice(done, nextBuild < 0 ? undefined : Math.max(nextBuild, done + 1));
    const task: CheckTask = { task: 'check', submissions, policy };
    await runInWorker('check', task, { onProgress, signal }).catch(() => {
      const culprit = all[done];
      if (!culprit) return;
      const verdict = unjudged(policy, 'unreadable', 'The process that was checking it stopped.');
      onProgress({ source: culprit.path, kind: culprit.kind, verdict });
    });
  }
  signal.throwIfAborted();
}
