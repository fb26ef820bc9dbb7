import type { Moment } from '../../core/debugger/steps';

/** How a slice went when the JIT ran it. */
export interface SlicePlan {
  start: Moment;
  length: number;
  /** Of the registers after its instructions, and after the interrupt that may follow them. */
  batchFingerprint: number;
  fingerprint: number;
  /** How many events there had been by its end. */
  events: number;
  /** It started in a program, or with the CPU waiting for the timer. */
  startsAtRest: boolean;
  /** It started and ended there, and nothing happened that the scheduler or the session could see. */
  quietIn: 'program' | 'kernel' | null;
  wasAborted: boolean;
  clockReadings: readonly number[] | undefined;
}

const FLAG = { startsAtRest: 1, wasAborted: 2, program: 4, kernel: 8 };
const FIELD = { batchFingerprint: 0, fingerprint: 1, events: 2, flags: 3 };
const FIELDS = 4;

/** The plans of all slices so far, in 24 bytes each. */
export class SliceLog {
  count = 0;
  private readonly starts: Float64Array;
  private readonly fields: Int32Array;
  private readonly readings = new Map<number, readonly number[]>();

  /** The host allocates only the part that is used. */
  constructor(capacity: number) {
    this.starts = new Float64Array(capacity + 1);
    this.fields = new Int32Array(capacity * FIELDS);
  }

  add(plan: SlicePlan): void {
    const flags =
      (plan.startsAtRest ? FLAG.startsAtRest : 0) |
      (plan.quietIn ? FLAG[plan.quietIn] : 0) |
      (plan.wasAborted ? FLAG.wasAborted : 0);
    const { batchFingerprint, fingerprint, events } = plan;
    this.fields.set([batchFingerprint, fingerprint, events, flags], this.count * FIELDS);
    if (plan.clockReadings) this.readings.set(this.count, plan.clockReadings);
    this.starts[++this.count] = plan.start + plan.length;
  }

  planOf(slice: number): SlicePlan {
    const field = (index: number): number => this.fields[slice * FIELDS + index] ?? 0;
    const flags = field(FIELD.flags);
    return {
      start: this.startOf(slice),
      length: this.startOf(slice + 1) - this.startOf(slice),
      batchFingerprint: field(FIELD.batchFingerprint),
      fingerprint: field(FIELD.fingerprint),
      events: field(FIELD.events),
      startsAtRest: (flags & FLAG.startsAtRest) !== 0,
      quietIn: flags & FLAG.program ? 'program' : flags & FLAG.kernel ? 'kernel' : null,
      wasAborted: (flags & FLAG.wasAborted) !== 0,
      clockReadings: this.readings.get(slice),
    };
  }

  /** Also for the slice that is yet to be added. */
  startOf(slice: number): Moment {
    return this.starts[slice] ?? 0;
  }

  /** The first slice that passes a test which all later ones pass too, or else the last. */
  firstThat(test: (plan: SlicePlan) => boolean): number {
    let [low, high] = [0, this.count - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (test(this.planOf(middle))) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
