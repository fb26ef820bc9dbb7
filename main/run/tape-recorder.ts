import { SLICES_PER_CHECK, type Act, type Tape } from '../../core/run/tape';

const MIXER = 0x01000193;

/** All of its state is in fields, so that a snapshot takes a rehearsal off the tape again. */
export class TapeRecorder {
  slices = 0;
  /** A checksum of every slice so far. */
  sum = 0;
  private readonly acts: Act[] = [];
  private readonly checks: Tape['checks'] = [];

  constructor(private readonly hasTestProgram: boolean) {}

  note(act: Act): void {
    this.acts.push(act);
  }

  /** `state` is any 32 bits that a run which had gone another way would hardly share. */
  endSlice(state: number): void {
    const mixed = Math.imul(this.sum ^ state, MIXER);
    this.sum = mixed ^ (mixed >>> 15);
    if (++this.slices % SLICES_PER_CHECK === 0) this.checks.push([this.slices, this.sum]);
  }

  /** What is new since the last call. */
  drain(): Tape {
    const { hasTestProgram, slices, sum } = this;
    const checks = this.checks.splice(0);
    if (slices % SLICES_PER_CHECK !== 0) checks.push([slices, sum]);
    return { hasTestProgram, acts: this.acts.splice(0), checks, slices };
  }
}
