import type { RunEvent } from '../run/events';
import type { RunSpec, Script, Source } from '../run/run-spec';
import type { Tape } from '../run/tape';
import { broadcast, request } from './channel';

/** Multiples of real time, in which a tick lasts the policy's `tickMs`. */
export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 'max'] as const;
export type Speed = (typeof SPEEDS)[number];

/** The most input that may wait for the guest, and so the largest paste. */
export const MAX_INPUT_LENGTH = 1024 * 1024;

export interface Boot {
  spec: RunSpec;
  script: Script;
  speed: Speed;
}

export type Control =
  | { type: 'keys'; text: string }
  | { type: 'speed'; speed: Speed }
  | { type: 'pause' | 'resume' | 'step' | 'step-to-decision' | 'stop-jobs' }
  /** The window has shown an update. The machine waits when it is too far ahead. */
  | { type: 'shown' };

export interface MachineStatus {
  paused: boolean;
  /** The script has lines to type or jobs to wait for. */
  scripted: boolean;
  hasJobs: boolean;
}

export type MachineMessage =
  | { type: 'booted'; spec: RunSpec; source: Source }
  /** `tape` holds only what is new since the last update. `extendTape` joins the pieces. */
  | { type: 'update'; events: RunEvent[]; status: MachineStatus; tape: Tape }
  | { type: 'refused'; message: string }
  | { type: 'died' };

export interface Recorded {
  source: Source;
  events: readonly RunEvent[];
  tape: Tape;
}

/** Replaces the live machine. If the new one is refused, the old one goes on. */
export const bootMachine = request<Boot>('machine.boot');
/** Ends the live machine, and starts no other. */
export const stopMachine = request('machine.stop');
export const controlMachine = request<Control>('machine.control');
export const machineMessage = broadcast<MachineMessage>('machine.message');
/** Plays a script at full speed on a second machine. The live one is not disturbed. */
export const recordScript = request<{ spec: RunSpec; script: Script }, Recorded>('machine.record');
