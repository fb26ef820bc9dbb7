import { KIND, MAX_INSTRUCTION_BYTES, type Instruction } from '../../core/debugger/instructions';
import { ESP, FLOW, type Moment, type StepListener } from '../../core/debugger/steps';
import type { RunEvent } from '../../core/run/events';
import {
  INTERRUPT_FLAG,
  MAX_BATCH,
  STATE,
  type BareCpu,
  type Machine,
  type SliceDriver,
} from '../machine/machine';
import { Accesses } from './accesses';
import type { CodeCache } from './code-cache';
import { InterruptFrames } from './interrupt-frames';
import type { KernelMemory } from './kernel-memory';
import { LoopFinder } from './loop-finder';
import type { SlicePlan } from './slice-log';

const { eip: EIP, previousEip: PREVIOUS_EIP, counter: COUNTER, privilege: PRIVILEGE } = STATE;
const STACK_POINTER = STATE.registers + ESP;
const LOW_BYTE = 0xff;
const PAGE_SHIFT = 12;
/** Where a BIOS would be. The only code there is our probes. */
const PROBES = { start: 0xf0000, end: 0x100000 };
/** The JIT counts a block as it enters it, and so counts up to this many too many at a fault. */
const MISCOUNT_PER_FAULT = 200;

/** Runs slices one instruction at a time, to the lengths that the JIT gave them. */
export class Stepper implements SliceDriver {
  /** An error of the listener's or our own, which the session would take for the guest's crash. */
  failure: { error: unknown } | null = null;

  private readonly cpu: BareCpu;
  private readonly stepOnce: () => void;
  private readonly accesses: Accesses;
  private readonly frames: InterruptFrames;
  private readonly loops = new LoopFinder();
  private state: Int32Array;
  private registers: Int32Array;
  private plan!: SlicePlan;
  /** The instructions run in this slice. */
  private count = 0;
  /** By how many instructions the slice may be shorter than the JIT has said. */
  private slack = 0;
  /** Instructions of quiet slices that have been counted, but not yet run. */
  private debt = 0;
  private isPutOff = false;
  private fetchedPage = -1;
  private isInGuest = false;
  private expected = { eip: 0, esp: 0 };

  constructor(
    private readonly machine: Machine,
    private readonly memory: KernelMemory,
    private readonly code: CodeCache,
    private readonly listener: StepListener,
  ) {
    this.cpu = machine.cpu;
    this.stepOnce = this.cpu.stepOnce;
    this.accesses = new Accesses(memory, listener);
    this.frames = new InterruptFrames(memory);
    this.state = this.registers = this.cpu.state;
  }

  get clockReadings(): readonly number[] | undefined {
    return this.plan.clockReadings;
  }

  /** Call before the slice and its input. One that is put off is counted now, and run by `catchUp`. */
  prepare(plan: SlicePlan, isPutOff: boolean): void {
    [this.plan, this.isPutOff, this.count, this.slack] = [plan, isPutOff, 0, 0];
    this.memory.refresh();
    this.state = this.cpu.state;
    this.registers = this.state.subarray(STATE.registers, STATE.registers + 8);
    this.loops.forget(0);
    this.expectInterrupt();
  }

  /** Runs what quiet slices have left undone, mostly with the JIT. Gives whether there was any. */
  catchUp(): boolean {
    if (this.debt === 0) return false;
    const { cpu, stepOnce } = this;
    const counter = cpu.state[COUNTER] ?? 0;
    while (this.debt > MAX_BATCH) {
      cpu.coast();
      this.debt -= ((cpu.state[COUNTER] ?? 0) - counter) | 0;
      cpu.state[COUNTER] = counter;
    }
    const { state } = cpu;
    // An `sti` runs the next instruction too, and adds that one to the counter itself.
    for (let left = this.debt; left > (((state[COUNTER] ?? 0) - counter) | 0); left--) {
      state[PREVIOUS_EIP] = state[EIP] ?? 0;
      stepOnce();
    }
    state[COUNTER] = counter;
    this.debt = 0;
    return true;
  }

  /** An error must not pass through the instruction that caused the event, so it is only kept. */
  tell(event: RunEvent): void {
    try {
      this.listener.event(event);
    } catch (error) {
      this.failure ??= { error };
    }
  }

  begin(): void {
    this.guarded(() => this.noticeInterrupt());
  }

  takeInterrupts(): void {
    this.guarded(() => this.letInterruptIn());
  }

  runBatch(): void {
    const { plan, state } = this;
    try {
      if (this.isPutOff) this.debt += plan.length;
      else this.guarded(() => this.stepBatch());
    } finally {
      this.count = plan.length;
      state[COUNTER] = plan.start + plan.length;
    }
  }

  private stepBatch(): void {
    const { plan, state } = this;
    // The count of a slice that was cut short lacks the block that was running.
    const end = plan.length + (plan.wasAborted ? MAX_BATCH : 0);
    while (this.count < end && !((state[STATE.halted] ?? 0) & LOW_BYTE)) {
      const sureEnd = end - this.slack;
      if (this.count >= sureEnd && this.machine.fingerprint === plan.batchFingerprint) return;
      if ((state[PRIVILEGE] ?? 0) & LOW_BYTE) this.stepProgram(Math.max(sureEnd, this.count + 1));
      else {
        this.stepKernel();
        this.skipIdleRounds(sureEnd);
      }
    }
  }

  private stepProgram(end: number): void {
    const { state, stepOnce } = this;
    let { count } = this;
    this.frames.expectAny(state);
    this.isInGuest = true;
    do {
      state[PREVIOUS_EIP] = state[EIP] ?? 0;
      stepOnce();
    } while (++count < end && (state[PRIVILEGE] ?? 0) & LOW_BYTE);
    this.isInGuest = false;
    this.count = count;
    if (!((state[PRIVILEGE] ?? 0) & LOW_BYTE)) this.reportInterrupt(true);
  }

  private stepKernel(): void {
    const { state, listener } = this;
    const eip = state[EIP] ?? 0;
    const physical = this.memory.physicalOf(eip, 4);
    const it = this.code.at(physical);
    const isProbe = physical >= PROBES.start && physical < PROBES.end;
    const wantsLoads = !isProbe && listener.step(this.moment, eip >>> 0, this.registers, it.flow);
    if (it.kind === KIND.sti) return this.stepSti();

    // Any instruction may fault if it is the first to be fetched from its page.
    if (it.isInert && physical >>> PAGE_SHIFT === this.fetchedPage) {
      state[PREVIOUS_EIP] = eip;
      // A stack that has run over the page tables makes even this fetch fatal.
      this.isInGuest = true;
      this.stepOnce();
      this.isInGuest = false;
      this.count++;
    } else {
      this.fetchedPage = physical >>> PAGE_SHIFT;
      this.stepWatched(it, wantsLoads);
    }
  }

  private stepWatched(it: Instruction, wantsLoads: boolean): void {
    const { state, accesses, listener } = this;
    const eip = state[EIP] ?? 0;
    const esp = state[STACK_POINTER] ?? 0;
    const isReturn = it.flow === FLOW.interruptReturn;
    if (isReturn || it.kind === KIND.popf) this.frames.expectAny(state);
    else this.frames.expectFault(esp);
    const returnsTo = isReturn ? this.frames.word(esp) | 0 : 0;
    const entersProgram = isReturn && (this.frames.word(esp + 4) & 3) !== 0;
    accesses.prepare(it, state);
    state[PREVIOUS_EIP] = eip;
    state[COUNTER] = this.plan.start + this.count;
    this.isInGuest = true;
    this.stepOnce();
    this.isInGuest = false;
    this.count++;

    const isInterrupted = isReturn ? state[EIP] !== returnsTo : this.wasDiverted(it, eip, esp);
    const hasFaulted = isInterrupted && this.frames.causeOf(state) === 'fault';
    accesses.report(it, state, wantsLoads, hasFaulted);
    if (it.kind === KIND.device) accesses.touchedDevice = true;
    if (entersProgram && !hasFaulted) listener.rest(this.moment, 'program');
    else if (it.kind === KIND.hlt) listener.rest(this.moment, 'halt');
    if (isInterrupted) this.reportInterrupt(true);
  }

  /** v86 would run the next instruction within this one, where it could not be reported. */
  private stepSti(): void {
    const { state } = this;
    state[STATE.flags] = (state[STATE.flags] ?? 0) | INTERRUPT_FLAG;
    state[EIP] = (state[EIP] ?? 0) + 1;
    this.count++;
    this.stepKernel();
    this.letInterruptIn();
  }

  /** Whether an instruction that ran with these registers has led into a handler. */
  private wasDiverted(it: Instruction, eip: number, esp: number): boolean {
    const { state } = this;
    if (it.flow === FLOW.plain) return ((state[EIP] ?? 0) - eip) >>> 0 > MAX_INSTRUCTION_BYTES;
    return state[STACK_POINTER] !== ((esp + it.stackChange) | 0);
  }

  /** Whole rounds of a loop that changes nothing need only be counted. */
  private skipIdleRounds(end: number): void {
    const { accesses, loops } = this;
    if (accesses.touchedDevice) {
      accesses.touchedDevice = false;
      return loops.forget(this.count);
    }
    const period = loops.periodAt(this.count, this.state, accesses.memorySum);
    if (period === 0) return;
    this.count += Math.max(0, Math.floor((end - this.count) / period)) * period;
    loops.forget(this.count);
  }

  private letInterruptIn(): void {
    this.expectInterrupt();
    this.isInGuest = true;
    this.cpu.takeInterrupts();
    this.isInGuest = false;
    this.noticeInterrupt();
  }

  private expectInterrupt(): void {
    const { state, expected } = this;
    this.frames.expectAny(state);
    expected.eip = state[EIP] ?? 0;
    expected.esp = state[STACK_POINTER] ?? 0;
  }

  private noticeInterrupt(): void {
    const { state, expected } = this;
    if (state[EIP] !== expected.eip || state[STACK_POINTER] !== expected.esp)
      this.reportInterrupt(false);
  }

  private reportInterrupt(followsStep: boolean): void {
    const { state, frames } = this;
    const cause = frames.causeOf(state);
    if (cause === 'fault' && followsStep) {
      this.slack += MISCOUNT_PER_FAULT;
      // v86 does not count an instruction that it could not fetch.
      if (state[STATE.cr2] === state[PREVIOUS_EIP]) this.count--;
    }
    this.loops.forget(this.count);
    this.fetchedPage = -1;
    this.listener.interrupt(this.moment, cause);
    for (const { physical, before } of frames.pushed(state))
      this.accesses.reportStore(physical, 4, before);
  }

  private get moment(): Moment {
    return this.plan.start + this.count;
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!this.isInGuest) this.failure ??= { error };
      this.isInGuest = false;
      throw error;
    }
  }
}
