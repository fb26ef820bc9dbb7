import { IDLE_PID, type RunEvent } from '../run/events';

export interface LiveProcess {
  pid: number;
  name: string;
  queue: number | null;
  left: number | null;
  asleep: boolean;
}

/** Who is where at one moment: a fold over the event log that decides nothing itself. */
export class QueueState {
  running = IDLE_PID;
  tick = 0;
  lastBoost: number | null = null;

  /** Kept in order of joining, so that filtering by queue gives each queue front first. */
  private live = new Map<number, LiveProcess>();

  add(event: RunEvent): void {
    switch (event.kind) {
      case 'spawn': {
        const { pid, name } = event;
        this.live.set(pid, { pid, name, queue: null, left: null, asleep: false });
        break;
      }
      case 'rename':
        this.update(event.pid, { name: event.name });
        break;
      case 'queue':
        this.update(event.pid, { queue: event.queue, left: event.left, asleep: false });
        this.rejoin(event.pid, event.front);
        break;
      case 'run':
        this.running = event.pid;
        this.update(event.pid, { queue: event.queue, left: event.left });
        break;
      case 'sleep':
        this.update(event.pid, { queue: event.queue, left: event.left, asleep: true });
        if (this.running === event.pid) this.running = IDLE_PID;
        break;
      case 'exit':
        this.live.delete(event.pid);
        if (this.running === event.pid) this.running = IDLE_PID;
        break;
      case 'tick': {
        this.tick = event.tick;
        // A process that is preempted at this tick gets no other event to say what it has left.
        const left = this.live.get(event.pid)?.left;
        if (left) this.update(event.pid, { left: left - 1 });
        break;
      }
      case 'boost':
        this.lastBoost = event.at;
        break;
    }
  }

  copy(): QueueState {
    const live = new Map(this.processes.map((process) => [process.pid, { ...process }]));
    return Object.assign(new QueueState(), this, { live });
  }

  get processes(): LiveProcess[] {
    return [...this.live.values()];
  }

  process(pid: number): LiveProcess | undefined {
    return this.live.get(pid);
  }

  /** The runnable members of a queue, front first. The running process is one of them. */
  members(queue: number | null): LiveProcess[] {
    return this.processes.filter((process) => !process.asleep && process.queue === queue);
  }

  private update(pid: number, change: Partial<LiveProcess>): void {
    const process = this.live.get(pid);
    if (process) Object.assign(process, change);
  }

  private rejoin(pid: number, front: boolean): void {
    const process = this.live.get(pid);
    if (!process) return;
    this.live.delete(pid);
    if (front) this.live = new Map([[pid, process], ...this.live]);
    else this.live.set(pid, process);
  }
}
