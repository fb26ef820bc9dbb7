import type { RunEvent } from '../run/events';

/** How many instructions the machine had run since it was switched on. It names one instant. */
export type Moment = number;

/** What an instruction does to the call stack. `jump` is one that does not depend on a test. */
export const FLOW = { plain: 0, call: 1, return: 2, interruptReturn: 3, jump: 4, test: 5 } as const;
export type Flow = (typeof FLOW)[keyof typeof FLOW];

/** Places in an array of registers, which are in the CPU's own order. That is DWARF's too. */
export const [ESP, EBP] = [4, 5];

/**
 * Is told what the kernel does as it is stepped. Programs' instructions and our probes are left out.
 * Data addresses are the kernel's own, `kernelBase` above the physical. Sizes are 1, 2 or 4, so
 * wider and repeated accesses come in pieces. Devices' memory is left out.
 */
export interface StepListener {
  /** Before an instruction. `registers` is valid only in the call. Gives whether to report its loads. */
  step(moment: Moment, eip: number, registers: Int32Array, flow: Flow): boolean;
  load(address: number, size: number, value: number): void;
  /** Also one that changes nothing, and what the CPU itself pushes for an interrupt. */
  store(address: number, size: number, before: number, after: number): void;
  /** The CPU has taken an interrupt, a fault or a system call. The next step is the handler's first. */
  interrupt(moment: Moment, cause: 'timer' | 'device' | 'system call' | 'fault'): void;
  /** The CPU has gone back to a program, or has halted. */
  rest(moment: Moment, how: 'program' | 'halt'): void;
  /** At the instruction that caused it, or else between slices. */
  event(event: RunEvent): void;
}
