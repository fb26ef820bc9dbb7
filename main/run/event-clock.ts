import type { Happening } from '../../core/run/events';

const RESOLUTION = 10_000;

/** Gives each happening its `at`, by the rule that `RunEvent` states. */
export class EventClock {
  /** The number of the last tick. */
  tick = 0;
  /** True from a tick until the kernel has picked who runs next. */
  handlingTick = false;
  private tickedAt = 0;

  /** `now` is the machine's time, in timer periods. */
  stamp(happening: Happening, now: number): number {
    if (happening.kind === 'tick') {
      this.tick = happening.tick;
      this.tickedAt = now;
      this.handlingTick = true;
    }
    const elapsed = this.handlingTick ? 0 : Math.ceil((now - this.tickedAt) * RESOLUTION);
    if (happening.kind === 'run') this.handlingTick = false;
    // The timer can be late, but what precedes a tick must be stamped before it.
    return (this.tick * RESOLUTION + Math.min(elapsed, RESOLUTION - 1)) / RESOLUTION;
  }
}
