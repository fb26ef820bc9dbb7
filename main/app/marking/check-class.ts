import { copyFile, mkdtemp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { app, shell } from 'electron';
import { InputError } from '../../../core/input-error';
import type { Submission } from '../../../core/marking/submission';
import { classProgress, type ClassOrder } from '../../../core/protocol/marking';
import { documentKind } from '../../documents/kind';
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
  send(classProgress, { id, total, students: all.map(({ student }) => student.name) });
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

/** The system chooses a program by the name, which is the student's, so a copy gets one that is true. */
export async function openDocument(path: string): Promise<void> {
  const kind = documentKind(path);
  if (kind !== 'pdf' && kind !== 'docx')
    throw new InputError(`${basename(path)} is no longer there. Check the class again.`);
  const copy = join(await mkdtemp(join(scratch.path(), 'read-')), `report.${kind}`);
  await copyFile(path, copy);
  const refusal = await shell.openPath(copy);
  if (refusal) throw new InputError(`No program opened ${copy}: ${refusal}`);
}
