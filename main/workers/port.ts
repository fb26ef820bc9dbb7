import { messageOf } from '../../core/input-error';

/** How a utility process talks to the main process. Electron adds it to `process`. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: unknown }) => void): void;
  postMessage(message: unknown): void;
}

export function parentPort(): ParentPort {
  return (process as unknown as { parentPort: ParentPort }).parentPort;
}

export type WorkerMessage<Result, Progress> =
  | { type: 'progress'; progress: Progress }
  | { type: 'result'; result: Result }
  | { type: 'error'; message: string };

/** Makes this process a worker that does one task for `runInWorker`. */
export function serveTask<Args, Result, Progress = never>(
  task: (args: Args, report: (progress: Progress) => void) => Promise<Result>,
): void {
  const post = (message: WorkerMessage<Result, Progress>): void =>
    parentPort().postMessage(message);
  parentPort().on('message', ({ data }) => {
    task(data as Args, (progress) => post({ type: 'progress', progress })).then(
      (result) => post({ type: 'result', result }),
      (error: unknown) => post({ type: 'error', message: messageOf(error) }),
    );
  });
}
