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
