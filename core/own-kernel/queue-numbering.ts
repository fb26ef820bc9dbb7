import { MAX_QUEUES } from '../policy/policy';

/**
 * Turns the values of a student's field into queues counted from 1. They may count up from 0 or 1,
 * or down from the number of queues. The value that a new process starts with tells which.
 */
export class QueueNumbering {
  private top: number | null = null;
  private firstProcess: { pid: number; value: number } | null = null;
  private settled = false;

  constructor(private readonly queueCount: number) {}

  queueOf(pid: number, value: number): number | null {
    if (!this.settled) this.learn(pid, value);
    const top = this.top ?? value;
    const countsDown = top >= Math.max(2, this.queueCount - 1);
    const queue = countsDown ? top - value + 1 : value - Math.min(top, 1) + 1;
    return queue >= 1 && queue <= MAX_QUEUES ? queue : null;
  }

  /** `init` is made by hand and may miss the student's set-up, so the shell has the last word. */
  private learn(pid: number, value: number): void {
    if (pid === (this.firstProcess?.pid ?? pid)) {
      this.top ??= value;
      this.firstProcess = { pid, value };
      return;
    }
    const maybeInherited = value === this.firstProcess?.value;
    if (!maybeInherited) this.top = value;
    this.settled = true;
  }
}
