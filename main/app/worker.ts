import { utilityProcess, type UtilityProcess } from 'electron';
import { InputError } from '../../core/input-error';
import { packagePath } from '../paths';
import type { WorkerMessage } from '../workers/port';

/** Starts `main/workers/<name>.worker.ts`. Electron ends it when the app ends. */
export function forkWorker(name: string): UtilityProcess {
  return utilityProcess.fork(packagePath('dist', `${name}.worker.js`), [], {
    serviceName: `MLFQ Lab ${name}`,
  });
}

/** `kill` does nothing to a process that is still starting. */
export function endWorker(worker: UtilityProcess): void {
  if (!worker.kill()) worker.once('spawn', () => worker.kill());
}

/** Does one task in a fresh process, which keeps the window responsive and contains a crash. */
export function runInWorker<Result, Progress = never>(
  name: string,
  args: unknown,
  options: { onProgress?: (progress: Progress) => void; signal?: AbortSignal } = {},
): Promise<Result> {
  const worker = forkWorker(name);
  return new Promise<Result>((resolve, reject) => {
    worker.on('message', (message: WorkerMessage<Result, Progress>) => {
      if (message.type === 'progress') options.onProgress?.(message.progress);
      else if (message.type === 'result') resolve(message.result);
      else reject(new InputError(message.message));
    });
    worker.on('exit', () => reject(new Error('The process doing this work stopped. Try again.')));
    options.signal?.addEventListener('abort', () => reject(new InputError('Cancelled.')));
    worker.postMessage(args);
  }).finally(() => endWorker(worker));
}
