import { InputError } from '../../../core/input-error';
import type { DebuggerTask } from '../../../core/protocol/debugger';
import { runTask, TimeLimitError, type TaskWorker } from '../../workers/task';

/** The user can cancel at any time, so this only ends work that nobody is waiting for. */
const LIMIT_SECONDS = 900;
const STOPPED = 'The debugger’s process has stopped, perhaps for lack of memory.';

/** The debugger's worker. It starts at the first `ask`, and gets one task at a time. */
export class DebuggerProcess {
  private worker: TaskWorker | null = null;
  private closing = new AbortController();
  private last: Promise<unknown> = Promise.resolve();
  private onStopped = (): void => undefined;

  constructor(
    private readonly start: () => TaskWorker,
    private readonly onProgress: (step: string) => void,
  ) {}

  run<Result>(task: DebuggerTask): Promise<Result> {
    const { signal } = this.closing;
    const result = this.last.then(() => this.runNow<Result>(task, signal));
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Also refuses the task that is under way, and those that wait. */
  close(): void {
    this.closing.abort();
    this.closing = new AbortController();
    this.end();
  }

  private async runNow<Result>(task: DebuggerTask, signal: AbortSignal): Promise<Result> {
    if (signal.aborted) throw new InputError('Cancelled.');
    const worker = this.worker ?? (task.task === 'ask' ? this.begin() : null);
    if (!worker) throw new InputError(STOPPED);
    // A promise for each task, since the worker's own would keep every result alive.
    const stopped = new Promise<void>((resolve) => (this.onStopped = resolve));
    const options = { onProgress: this.onProgress, signal, limitSeconds: LIMIT_SECONDS };
    try {
      return await runTask<Result, string>({ ...worker, stopped }, task, options);
    } catch (error) {
      if (error instanceof TimeLimitError) this.end();
      throw worker === this.worker || error instanceof InputError ? error : new InputError(STOPPED);
    }
  }

  private begin(): TaskWorker {
    const worker = (this.worker = this.start());
    void worker.stopped.then(() => {
      if (worker !== this.worker) return;
      this.worker = null;
      this.onStopped();
    });
    return worker;
  }

  private end(): void {
    this.worker?.end();
    this.worker = null;
  }
}
