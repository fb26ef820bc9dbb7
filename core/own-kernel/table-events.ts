import { IDLE_PID, type Happening } from '../run/events';
import type { SeenProcess } from './process-table';

/** What alone can end a sleep: the end of a child, a key, or the timer. */
export type Waker = 'exit' | 'keys' | 'timer';

const NO_PLACE = { queue: null, left: null };

/** Reports the differences between one look at the process table and the next. */
export class TableEvents {
  /** Whether the scheduler has ever switched to a process that slept or had ended. */
  ranSleeper = false;

  private known = new Map<number, SeenProcess>();
  private readonly values = new Map<number, (number | null)[]>();
  /** Those that fell asleep since what they wait for last happened. */
  private readonly soundAsleep = new Map<number, Waker | null>();
  private readonly ended = new Map<number, number>();
  /** Who was last said to run. Null once an event has ended that process's slice. */
  private running: number | null = IDLE_PID;

  constructor(
    private readonly emit: (happening: Happening) => void,
    private readonly wakerOf: (process: SeenProcess) => Waker | null,
  ) {}

  get processes(): SeenProcess[] {
    return [...this.known.values()];
  }

  knows(pid: number): boolean {
    return this.known.has(pid);
  }

  /** Call whenever this may happen. */
  mayWake(waker: Waker): void {
    for (const [pid, awaited] of this.soundAsleep)
      if (awaited === waker) this.soundAsleep.delete(pid);
  }

  /** `picked` is the process that the scheduler is about to switch to, if any. */
  update(processes: SeenProcess[], values: (number | null)[][], picked = IDLE_PID): void {
    const before = this.known;
    this.known = new Map();
    const alive = new Set(processes.map(({ pid }) => pid));
    for (const { pid, slot } of before.values()) {
      if (alive.has(pid)) continue;
      this.mayWake('exit');
      this.ended.set(slot, pid);
      for (const map of [this.soundAsleep, this.values]) map.delete(pid);
      this.change({ kind: 'exit', pid });
    }
    // A damaged table may hold any pid or one pid twice, and a scheduler may mark a zombie running.
    const isReal = ({ pid, slot }: SeenProcess): boolean =>
      pid !== IDLE_PID && this.ended.get(slot) !== pid;
    processes.forEach((process, at) => {
      if (isReal(process)) this.report(process.pid, values[at] ?? [], process.pid === picked);
    });
    for (const process of processes) {
      this.ranSleeper ||= process.pid === picked && !isReal(process);
      if (!isReal(process) || this.known.has(process.pid)) continue;
      const old = before.get(process.pid);
      const unwoken = old && process.pid === picked && this.cannotHaveWoken(old, process);
      this.known.set(process.pid, unwoken ? old : this.follow(old, process));
      if (unwoken) this.ranSleeper = true;
    }
  }

  /** Says who has the CPU, if that is news or `always` is set. */
  run(pid: number, always = false): void {
    if (pid === this.running && !always) return;
    this.running = pid;
    this.emit({ kind: 'run', pid, ...NO_PLACE });
  }

  private report(pid: number, now: (number | null)[], atPick: boolean): void {
    const before = this.values.get(pid);
    const values = [...now.entries()].filter(
      ([field, value]) => value !== (before?.[field] ?? null),
    );
    this.values.set(pid, now);
    if (values.length > 0) this.emit({ kind: 'values', pid, values, ...(atPick && { atPick }) });
  }

  private follow(old: SeenProcess | undefined, now: SeenProcess): SeenProcess {
    const { pid, parent, name, asleep } = now;
    if (!old) this.emit({ kind: 'spawn', pid, parent, name });
    else if (old.name !== name) this.emit({ kind: 'rename', pid, name });
    if (old?.asleep === asleep) return now;
    if (asleep) {
      this.soundAsleep.set(pid, this.wakerOf(now));
      this.change({ kind: 'sleep', pid, ...NO_PLACE });
    } else {
      this.change({ kind: 'queue', pid, ...NO_PLACE, cause: old ? 'woke' : 'new', front: false });
    }
    return now;
  }

  private change(happening: Happening & { pid: number }): void {
    if (happening.pid === this.running) this.running = null;
    this.emit(happening);
  }

  /** An interrupt can wake a process between two looks, so only some sleeps are sure to go on. */
  private cannotHaveWoken(old: SeenProcess, now: SeenProcess): boolean {
    return (
      old.asleep && !now.killed && now.channel === old.channel && !!this.soundAsleep.get(old.pid)
    );
  }
}
