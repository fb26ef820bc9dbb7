import { decode, MAX_INSTRUCTION_BYTES, type Instruction } from '../../core/debugger/instructions';
import { NOWHERE, type KernelMemory } from './kernel-memory';

/** Kernels are loaded at 1 MB, and their code comes first. */
const CACHED_BYTES = 2 * 2 ** 20;
/** Stands for what lies where nothing is mapped. */
const UNREADABLE = decode(Uint8Array.of(0x90));

/** The kernel's instructions, each decoded once. */
export class CodeCache {
  private readonly numbers = new Int32Array(CACHED_BYTES);
  private readonly instructions = [UNREADABLE];
  /** Each one's first word, by which code that has been written over is noticed. */
  private readonly heads = [0];

  constructor(private readonly memory: KernelMemory) {}

  at(physical: number): Instruction {
    if (physical === NOWHERE) return UNREADABLE;
    const head = this.memory.at(physical, 4) | 0;
    const number = physical < CACHED_BYTES ? (this.numbers[physical] ?? 0) : 0;
    if (number > 0 && this.heads[number] === head) return this.instructions[number] ?? UNREADABLE;
    const instruction = decode(this.memory.span(physical, MAX_INSTRUCTION_BYTES));
    if (physical < CACHED_BYTES) {
      const place = number || this.instructions.length;
      [this.instructions[place], this.heads[place]] = [instruction, head];
      this.numbers[physical] = place;
    }
    return instruction;
  }
}
