import { ESP } from '../../core/debugger/steps';
import { STATE } from '../machine/machine';
import { NOWHERE, type KernelMemory } from './kernel-memory';

export type Cause = 'timer' | 'device' | 'system call' | 'fault';

const VECTOR = { timer: 32, systemCall: 64, count: 256 };
const WITH_ERROR_CODE = [8, 10, 11, 12, 13, 14, 17];
const GATE_BYTES = 8;
const WORD_BYTES = 4;
/** What the CPU pushes at most: within the kernel, and on coming from a program. */
const FRAME_WORDS = { kernel: 4, program: 6 };
/** An instruction that lets an interrupt in may first have popped this many. */
const POPPED_WORDS = 3;
const KERNEL_STACK_OFFSET = 4;

/** Some words of a stack, as they were. */
class StackCopy {
  private start = NOWHERE;
  private count = 0;
  private readonly words = new Uint32Array(FRAME_WORDS.kernel + POPPED_WORDS);

  take(memory: KernelMemory, address: number, count: number): void {
    const start = memory.physicalOf(address, count * WORD_BYTES);
    this.start = start;
    this.count = start === NOWHERE ? 0 : count;
    memory.copy(start, this.words, this.count);
  }

  wordAt(physical: number): number | undefined {
    const at = (physical - this.start) / WORD_BYTES;
    return at < this.count ? this.words[at] : undefined;
  }
}

/** Keeps what an interrupt would overwrite, since one is noticed only once it has been taken. */
export class InterruptFrames {
  private readonly present = new StackCopy();
  private readonly forPrograms = new StackCopy();

  constructor(private readonly memory: KernelMemory) {}

  /** Enough before an instruction that can only fault, or be interrupted with its stack unmoved. */
  expectFault(esp: number): void {
    this.present.take(this.memory, esp - FRAME_WORDS.kernel * WORD_BYTES, FRAME_WORDS.kernel);
  }

  expectAny(state: Int32Array): void {
    const { memory } = this;
    const below = (state[STATE.registers + ESP] ?? 0) - FRAME_WORDS.kernel * WORD_BYTES;
    this.present.take(memory, below, FRAME_WORDS.kernel + POPPED_WORDS);
    const top = this.word((state[STATE.taskStateAddress] ?? 0) + KERNEL_STACK_OFFSET);
    this.forPrograms.take(memory, top - FRAME_WORDS.program * WORD_BYTES, FRAME_WORDS.program);
  }

  /** Call at a handler's first instruction. */
  causeOf(state: Int32Array): Cause {
    const vector = this.vectorOf(state);
    if (vector < VECTOR.timer) return 'fault';
    if (vector === VECTOR.timer) return 'timer';
    return vector < VECTOR.systemCall ? 'device' : 'system call';
  }

  /** Call at a handler's first instruction. Gives the words that the CPU has pushed, in order. */
  pushed(state: Int32Array): { physical: number; before: number }[] {
    const esp = state[STATE.registers + ESP] ?? 0;
    const errorWords = Number(WITH_ERROR_CODE.includes(this.vectorOf(state)));
    const isFromProgram = (this.word(esp + (errorWords + 1) * WORD_BYTES) & 3) !== 0;
    const copy = isFromProgram ? this.forPrograms : this.present;
    const words = [];
    for (let at = errorWords + (isFromProgram ? 4 : 2); at >= 0; at--) {
      const physical = this.memory.physicalOf(esp + at * WORD_BYTES, WORD_BYTES);
      const before = copy.wordAt(physical);
      if (before !== undefined) words.push({ physical, before });
    }
    return words;
  }

  /** The word at an address of the CPU's, or 0. */
  word(address: number): number {
    const physical = this.memory.physicalOf(address, WORD_BYTES);
    return physical === NOWHERE ? 0 : this.memory.at(physical, WORD_BYTES);
  }

  /** -1 if no gate leads here. */
  private vectorOf(state: Int32Array): number {
    const leadsHere = (vector: number): boolean => {
      const gate = (state[STATE.idtAddress] ?? 0) + vector * GATE_BYTES;
      return ((this.word(gate) & 0xffff) | (this.word(gate + 4) & ~0xffff)) === state[STATE.eip];
    };
    if (leadsHere(VECTOR.systemCall)) return VECTOR.systemCall;
    for (let vector = 0; vector < VECTOR.count; vector++) if (leadsHere(vector)) return vector;
    return -1;
  }
}
