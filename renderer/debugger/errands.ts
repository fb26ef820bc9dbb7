import { batch, signal } from '@preact/signals';
import { messageOf } from '../../core/input-error';
import type { Request } from '../../core/protocol/channel';
import type { Gateway } from '../gateway';

/** More presses than this during one slow move are impatience, and not a plan. */
const MAX_WAITING_MOVES = 8;

interface Errand {
  label: string;
  isMove: boolean;
  work: () => Promise<void>;
}

/** What the user has asked of the debugger's worker, done one at a time in the order of asking. */
export class Errands {
  /** What is under way, or null. */
  readonly busy = signal<string | null>(null);
  /** Why the last one failed, until the next begins. */
  readonly problem = signal<string | null>(null);
  /** Counts failures and drops. After either, nothing is known of the worker's state. */
  mishaps = 0;

  private waiting: Errand[] = [];

  constructor(private readonly gateway: Gateway) {}

  add(label: string, work: Errand['work']): void {
    this.enter({ label, work, isMove: false });
  }

  addMove(label: string, work: Errand['work']): void {
    if (this.waiting.length < MAX_WAITING_MOVES) this.enter({ label, work, isMove: true });
  }

  dropWaitingMoves(): void {
    this.waiting = this.waiting.filter(({ isMove }) => !isMove);
  }

  /** Drops all, and the one under way goes no further than its present `call`. */
  drop(): void {
    this.mishaps += 1;
    this.waiting = [];
    this.busy.value = null;
  }

  /** For use inside an errand. It throws if that was dropped meanwhile, so no stale reply is used. */
  async call<Args, Result>(request: Request<Args, Result>, args: NoInfer<Args>): Promise<Result> {
    const { mishaps } = this;
    const result = await this.gateway.call(request as Request<unknown, Result>, args);
    if (mishaps !== this.mishaps) throw new Error('Cancelled.');
    return result;
  }

  private enter(errand: Errand): void {
    this.waiting.push(errand);
    if (this.busy.peek() === null) void this.serve();
  }

  private async serve(): Promise<void> {
    const { mishaps } = this;
    this.problem.value = null;
    try {
      for (let next = this.waiting.shift(); next; next = this.waiting.shift()) {
        this.busy.value = next.label;
        await next.work();
        if (mishaps !== this.mishaps) return;
      }
      this.busy.value = null;
    } catch (error) {
      if (mishaps !== this.mishaps) return;
      // What waits was meant to start from where this would have led.
      batch(() => {
        this.drop();
        this.problem.value = messageOf(error);
      });
    }
  }
}
