import { computed, signal } from '@preact/signals';
import { messageOf } from '../../core/input-error';
import type { Messages } from './messages';

interface Manner {
  /** Such as "Opening my xv6…". Until the request ends, nothing on screen counts as its result. */
  label?: string | null;
  /** It is meant for what the requests before it open, so it is dropped if the last of them fails. */
  follows?: boolean;
  /** Of several with one key in a row of followers, only the last is worth doing. */
  key?: string;
  /** It takes a picture, so the labels of those behind it wait until it has ended. */
  keepsScreen?: boolean;
}

/** `say` gives the request a label, for work that learns what it opens on the way. */
type Work = (say: (label: string) => void) => unknown;

interface Request extends Manner {
  work: Work;
  done: () => void;
}

/** An error of this topic goes when something has been opened. */
export const OPENING_TOPIC = 'opening';

/**
 * All that changes or reads what the Run view shows goes through here, and is done in the order of
 * asking. So the last thing asked for wins, whichever two race and however long each takes.
 */
export class Requests {
  /** The first is under way. */
  private readonly waiting = signal<Request[]>([]);
  readonly isBusy = computed(() => this.waiting.value.length > 0);
  /** What is being opened, or null when the screen shows what was last asked for. */
  readonly opening = computed(() => {
    const waiting = this.waiting.value;
    return waiting[0]?.keepsScreen ? null : (waiting.findLast((it) => it.label)?.label ?? null);
  });

  constructor(private readonly messages: Messages) {}

  /** Starts at once if nothing is under way. A failure is shown to the user, and never thrown. */
  ask(manner: Manner, work: Work): Promise<void> {
    return new Promise((done) => {
      const before = this.waiting.peek();
      this.waiting.value = [...before, { ...manner, work, done }];
      if (before.length === 0) void this.serve();
    });
  }

  /** For a quick act on whatever the requests so far leave on screen. */
  after(work: () => unknown): Promise<void> {
    if (this.isBusy.peek()) return this.ask({ follows: true }, work);
    return this.messages.inBackground(work);
  }

  private async serve(): Promise<void> {
    let hasFailed = false;
    for (let next = this.waiting.peek()[0]; next; next = this.waiting.peek()[0]) {
      if (!(next.follows && hasFailed) && !this.isRepeated(next))
        hasFailed = !(await this.run(next));
      this.waiting.value = this.waiting.peek().slice(1);
      next.done();
    }
  }

  private isRepeated({ key }: Request): boolean {
    const later = this.waiting.peek().slice(1);
    const end = later.findIndex((it) => it.key === undefined);
    return (
      key !== undefined && later.slice(0, end < 0 ? undefined : end).some((it) => it.key === key)
    );
  }

  private async run(request: Request): Promise<boolean> {
    const say = (label: string): void => {
      request.label = label;
      this.waiting.value = [...this.waiting.peek()];
    };
    try {
      await request.work(say);
      if (!request.follows && request.label) this.messages.withdraw(OPENING_TOPIC);
      return true;
    } catch (error) {
      this.messages.complain(messageOf(error), OPENING_TOPIC);
      return false;
    }
  }
}
