import { STATE } from '../machine/machine';

const FIRST_SPAN = 256;
const STATE_WORDS = STATE.flags + 1 - STATE.registers;

/**
 * Notices that the machine is exactly as it was some instructions ago, as in a scheduler with
 * nothing to run. It compares with a mark, which it moves on at intervals that double.
 */
export class LoopFinder {
  private readonly registers = new Int32Array(STATE_WORDS);
  private eip = 0;
  private memorySum = 0;
  private markedAt = -1;
  private span = FIRST_SPAN;
  private nextMarkAt = 0;

  /** Call when anything but the CPU and memory has had a say. `count` is of instructions. */
  forget(count: number): void {
    this.markedAt = -1;
    this.span = FIRST_SPAN;
    this.nextMarkAt = count + FIRST_SPAN;
  }

  /** The length of the loop that has just come round, or 0. */
  periodAt(count: number, state: Int32Array, memorySum: number): number {
    const eip = state[STATE.eip] ?? 0;
    const isBack = eip === this.eip && memorySum === this.memorySum && this.markedAt >= 0;
    if (isBack && this.hasRegisters(state)) return count - this.markedAt;
    if (count >= this.nextMarkAt) {
      this.registers.set(state.subarray(STATE.registers, STATE.registers + STATE_WORDS));
      [this.eip, this.memorySum, this.markedAt] = [eip, memorySum, count];
      this.span *= 2;
      this.nextMarkAt = count + this.span;
    }
    return 0;
  }

  private hasRegisters(state: Int32Array): boolean {
    for (let at = 0; at < STATE_WORDS; at++)
      if (this.registers[at] !== state[STATE.registers + at]) return false;
    return true;
  }
}
