import type { Speed } from '../../core/protocol/machine';

/** A machine further behind than this gives up the lost time: the host slept, or is too slow. */
const MAX_LAG_MS = 500;

/** Ties the machine's time, in ticks, to the wall clock. */
export class Pace {
  private wallStart = 0;
  private machineStart = 0;
  private msPerTick = 0;

  constructor(
    private readonly tickMs: number,
    private readonly wallClock: () => number,
  ) {}

  /** Counts from now. Call after any time in which the machine was not paced. */
  restart(machineTime: number, speed: Speed): void {
    this.wallStart = this.wallClock();
    this.machineStart = machineTime;
    this.msPerTick = speed === 'max' ? 0 : this.tickMs / speed;
  }

  /** Zero or less when that time is due. */
  msUntil(machineTime: number): number {
    const due = this.wallStart + (machineTime - this.machineStart) * this.msPerTick;
    const wait = due - this.wallClock();
    if (wait < -MAX_LAG_MS) this.wallStart -= wait;
    return wait;
  }
}
