/** The parent's side of a worker. It is the same for the window and for the command line. */
import { InputError } from '../../core/input-error';
import type { WorkerMessage } from './port';

/** A process that runs `serveTask`, whether Electron or Node started it. */
export interface TaskWorker {
  /** Emits `message` for each `WorkerMessage`. */
  messages: NodeJS.EventEmitter;
  /** Resolves when the process has ended, or could not be started. */
  stopped: Promise<unknown>;
  post(args: unknown): void;
  end(): void;
}

export interface TaskOptions<Progress> {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
  limitSeconds?: number;
}

export class TimeLimitError extends InputError {}

/** After a rejection the worker may still be busy, so end it. Otherwise it can take another task. */
export function runTask<Result, Progress = never>(
  worker: TaskWorker,
  args: unknown,
  { onProgress, signal, limitSeconds = Infinity }: TaskOptions<Progress> = {},
): Promise<Result> {
  let stopListening: (() => void) | undefined;
  return new Promise<Result>((resolve, reject) => {
    const onMessage = (message: WorkerMessage<Result, Progress>): void => {
      if (message.type === 'progress') onProgress?.(message.progress);
      else if (message.type === 'result') resolve(message.result);
      else reject(new InputError(message.message));
    };
    const onAbort = (): void => reject(new InputError('Cancelled.'));
    // Seconds are counted one by one, so that a computer that sleeps does not use up the limit.
    let seconds = 0;
    const clock = setInterval(() => {
      if (++seconds < limitSeconds) return;
      reject(new TimeLimitError(`The work took over ${limitSeconds} s, so it was stopped.`));
    }, 1000);
    stopListening = () => {
      clearInterval(clock);
      worker.messages.off('message', onMessage);
      signal?.removeEventListener('abort', onAbort);
    };
    worker.messages.on('message', onMessage);
    signal?.addEventListener('abort', onAbort);
    void worker.stopped.then(() =>
      reject(new Error('The process doing this work stopped. Try again.')),
    );
    worker.post(args);
  }).finally(() => stopListening?.());
}
