import { app } from 'electron';
import type { Submission } from '../../../core/marking/submission';
import { classProgress, type ClassOrder } from '../../../core/protocol/marking';
import { checkInPool } from '../../marking/pool';
import { Scratch } from '../../marking/scratch';
import type { CheckTask, Opening } from '../../workers/check.worker';
import type { TaskWorker } from '../../workers/task';
import { send } from '../gateway';
import { runInWorker, startTaskWorker } from '../worker';

const scratch = new Scratch();
app.on('will-quit', scratch.remove);

export async function checkWholeClass(order: ClassOrder, signal: AbortSignal): Promise<void> {
  const { id, path, policy, base, builder, feedback } = order;
  scratch.remove();
  const find: CheckTask = {
    task: 'find',
    path,
    building: { base, builder },
    scratch: scratch.path(),
    except: feedback === undefined ? [] : [feedback],
  };
  const onProgress = (it: Opening): void => send(classProgress, { id, ...it });
  const all = await runInWorker<Submission[], Opening>('check', find, { signal, onProgress });
  const total = all.length;
  send(classProgress, { id, total, isOpen: true });
  if (feedback !== undefined) for (const it of all) it.wants = 'exhibit';

  const startWorker = (): TaskWorker => startTaskWorker('check');
  const coming = [...checkInPool(all, policy, { startWorker, signal }).values()];
  const results = await Promise.all(
    coming.map(async (one, index) => {
      const result = await one;
      if (result)
        send(classProgress, { id, total, index, result: { ...result, exhibit: undefined } });
      return result ?? [];
    }),
  );
  signal.throwIfAborted();
  if (feedback === undefined) return;
  const { writeFeedback } = await import('../../marking/write-feedback');
  await writeFeedback(feedback, results.flat(), policy);
}
