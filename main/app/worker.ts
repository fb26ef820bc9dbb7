import { utilityProcess, type UtilityProcess } from 'electron';
import { packagePath } from '../paths';
import { runTask, type TaskOptions, type TaskWorker } from '../workers/task';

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

export function startTaskWorker(name: string): TaskWorker {
  const worker = forkWorker(name);
  return {
    messages: worker,
    stopped: new Promise((resolve) => worker.on('exit', resolve).on('error', resolve)),
    post: (args) => worker.postMessage(args),
    end: () => endWorker(worker),
  };
}

/** Does one task in a fresh process, which keeps the window responsive and contains a crash. */
export function runInWorker<Result, Progress = never>(
  name: string,
  args: unknown,
  options?: TaskOptions<Progress>,
): Promise<Result> {
  const worker = startTaskWorker(name);
  return runTask<Result, Progress>(worker, args, options).finally(() => worker.end());
}
