import type { Happening } from './events';

/** Something that was done to a session from outside, just before the slice of that number. */
export type Act = { slice: number } & (
  | { kind: 'type'; text: string }
  | { kind: 'stop-jobs' }
  /** Physical memory was written. `bytes` is in base 64. */
  | { kind: 'write'; address: number; bytes: string }
  /** Null is no limit. */
  | { kind: 'pace'; userSlicesPerTick: number | null }
  | { kind: 'emit'; happening: Happening }
);

/** With its `RunSpec`, all that it takes to have a run again, instruction for instruction. */
export interface Tape {
  /** The test program was put on the disk. */
  hasTestProgram: boolean;
  acts: Act[];
  /** A checksum of the run after so many slices, by which a replay knows that it is the same. */
  checks: [slices: number, sum: number][];
  /** How many slices have run. */
  slices: number;
}

/** A check is noted whenever this many more slices have run, and at the tape's end. */
export const SLICES_PER_CHECK = 64;

export const EMPTY_TAPE: Tape = { hasTestProgram: false, acts: [], checks: [], slices: 0 };

/** `more` holds only the acts and checks that are new since `tape` ended. */
export function extendTape(tape: Tape, more: Tape): Tape {
  const isKept = ([slices]: [number, number]): boolean => slices % SLICES_PER_CHECK === 0;
  const isReplaced = more.checks.length > 0;
  return {
    hasTestProgram: tape.hasTestProgram || more.hasTestProgram,
    acts: tape.acts.concat(more.acts),
    checks: (isReplaced ? tape.checks.filter(isKept) : tape.checks).concat(more.checks),
    slices: more.slices,
  };
}
