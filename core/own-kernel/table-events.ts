import { IDLE_PID, type Happening, type QueueCause } from '../run/events';
import { notice } from './notices';
import type { SeenProcess } from './process-table';

/** Reports the differences between one look at the process table and the next. */
export class TableEvents {
  /** Whether the scheduler has ever switched to a process that nothing had woken. */
  ranSleeper = false;

  private known = new Map<number, SeenProcess>();
  /** How much had happened when each process was last seen to fall asleep. */
  private readonly sleeps = new Map<number, { exits: number; inputs: number }>();
  private exits = 0;
  private inputs = 0;
  /** Who was last said to run. Null once an event has ended that process's slice. */
  private running: number | null = IDLE_PID;

  constructor(
    private readonly emit: (happening: Happening) => void,
    private readonly isConsole: (channel: number) => boolean,
  ) {}

  get processes(): SeenProcess[] {
    return [...this.known.values()];
  }

  /** Call whenever keys may reach the kernel. Nothing else wakes a reader of the console. */
  keysArrive(): void {
    this.inputs++;
  }

  /** `picked` is the process that the scheduler is about to switch to, if any. */
  update(processes: SeenProcess[], picked = IDLE_PID): void {
    const before = this.known;
    this.known = new Map();
    const alive = new Set(processes.map(({ pid }) => pid));
    for (const pid of before.keys()) {
      if (alive.has(pid)) continue;
      this.exits++;
      this.sleeps.delete(pid);
      this.change({ kind: 'exit', pid });
    }
    const boosted = this.isBoost(before, processes);
    if (boosted) this.emit({ kind: 'boost' });
    for (const process of processes) {
      // A damaged table may hold any pid, or one pid twice.
      if (process.pid === IDLE_PID || this.known.has(process.pid)) continue;
      const old = before.get(process.pid);
      const unwoken = old && process.pid === picked && this.cannotHaveWoken(old, process);
      this.known.set(process.pid, unwoken ? old : this.follow(old, process, boosted));
      if (unwoken) this.tellOfSleeper(old);
    }
  }

  /** Says who has the CPU, if that is news or `always` is set. */
  run(pid: number, always = false): void {
    if (pid === this.running && !always) return;
    this.running = pid;
    this.emit({ kind: 'run', pid, queue: this.queueOf(pid), left: null });
  }

  queueOf(pid: number): number | null {
    return this.known.get(pid)?.queue ?? null;
  }

  private follow(old: SeenProcess | undefined, now: SeenProcess, boosted: boolean): SeenProcess {
    const { pid, parent, name, queue, asleep } = now;
    if (!old) this.emit({ kind: 'spawn', pid, parent, name });
    else if (old.name !== name) this.emit({ kind: 'rename', pid, name });
    if (old?.asleep !== asleep || old.queue !== queue) {
      const place = { pid, queue, left: null };
      if (asleep) this.change({ kind: 'sleep', ...place });
      else
        this.change({ kind: 'queue', ...place, cause: causeOf(old, now, boosted), front: false });
    }
    if (asleep && !old?.asleep) this.sleeps.set(pid, { exits: this.exits, inputs: this.inputs });
    return now;
  }

  private change(happening: Happening & { pid: number }): void {
    if (happening.pid === this.running) this.running = null;
    this.emit(happening);
  }

  /**
   * Someone rose to the top queue, and no one who waits was left behind. The process that just ran
   * may be one lower, since a kernel may boost first and charge the tick afterwards.
   */
  private isBoost(before: Map<number, SeenProcess>, processes: SeenProcess[]): boolean {
    const rose = processes.some(({ pid, queue, asleep }) => {
      const old = before.get(pid);
      return queue === 1 && (old?.queue ?? 1) > 1 && (asleep || !old?.asleep);
    });
    const isLeft = ({ pid, queue, asleep }: SeenProcess): boolean =>
      !asleep && (queue ?? 1) > (pid === this.running ? 2 : 1);
    return rose && !processes.some(isLeft);
  }

  /** Only for the two sleeps whose end we would have seen: in `wait`, and on the console. */
  private cannotHaveWoken(old: SeenProcess, now: SeenProcess): boolean {
    if (!old.asleep || now.killed || now.channel !== old.channel) return false;
    const then = this.sleeps.get(old.pid);
    if (old.channel === old.address) return then?.exits === this.exits;
    return this.isConsole(old.channel) && then?.inputs === this.inputs;
  }

  private tellOfSleeper({ name, pid }: SeenProcess): void {
    if (this.ranSleeper) return;
    this.ranSleeper = true;
    const message = `The scheduler switched to ${name} ${pid} while it was asleep. Pick only processes whose state is RUNNABLE.`;
    this.emit(notice('sleeper-ran', message));
  }
}

function causeOf(old: SeenProcess | undefined, now: SeenProcess, boosted: boolean): QueueCause {
  if (!old) return 'new';
  if (old.asleep) return 'woke';
  if (boosted) return 'boosted';
  return (now.queue ?? 0) > (old.queue ?? Infinity) ? 'demoted' : 'seen';
}
