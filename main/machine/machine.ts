import { writeBiosTables } from './bios-tables';
import { snapshotObjects, type Rewind, type Tally } from './snapshot';
import {
  Emulator,
  PowerOff,
  type BareCpu,
  type BootImage,
  type Registers,
  type SliceDriver,
} from './v86-internals';

export { INTERRUPT_FLAG, MAX_BATCH, STATE } from './v86-internals';
export { PowerOff, type BareCpu, type Registers, type Rewind, type SliceDriver, type Tally };

export interface MachineSpec extends BootImage {
  /** The speed of the virtual CPU. The timer fires only between slices of about 100,000. */
  instructionsPerTick: number;
}

/** Our kernel and MIT's both program a 10 ms timer. One such period plays one tick of the policy. */
const TIMER_PERIOD_MS = 10;
/** Rounding can report no wait just before the timer fires, and time would then stop for ever. */
const LEAST_WAIT_MS = 0.001;
const KERNEL_CODE_PAGES = 16;

/**
 * A PC on virtual time, which is counted in instructions. It moves only when stepped, so the same
 * input between the same slices gives the same run on any host. Times are in timer periods.
 */
export class Machine {
  /** The console is port 0, and the bundled kernel's events come on port 1. */
  onSerialByte: (port: 0 | 1, byte: number) => void = () => undefined;
  /** Is told of each `write`, just before it. */
  onWrite: ((address: number, bytes: Uint8Array) => void) | undefined = undefined;
  /** Whether the timer fired or was programmed in the last slice. */
  timerFired = false;
  /**
   * A tick also ends once programs have had this many slices of it. With many instructions to a
   * tick, programs then run as on a slow machine and the kernel as on a fast one.
   */
  userSlicesPerTick = Infinity;
  /** How many slices have ended in user mode. */
  userSlices = 0;
  /** How often the guest has written to a serial port, or to a port that is watched. */
  portWrites = 0;

  private readonly emulator: Emulator;
  private readonly instructionsPerMs: number;
  private executed = 0;
  private lastCounter = 0;
  private skippedMs = 0;
  private waitMs = 0;
  private lastTimerStamp = 0;

  private constructor(spec: MachineSpec) {
    this.instructionsPerMs = spec.instructionsPerTick / TIMER_PERIOD_MS;
    this.emulator = new Emulator(spec, {
      now: () => this.nowMs(),
      serialByte: (port, byte) => {
        this.portWrites++;
        this.onSerialByte(port, byte);
      },
      programRan: () => this.chargeUserSlice(),
    });
  }

  static async boot(spec: MachineSpec): Promise<Machine> {
    const machine = new Machine(spec);
    await machine.emulator.load();
    writeBiosTables(machine.memory);
    return machine;
  }

  /** Runs one slice. If this throws, the guest has crashed the emulator: discard the machine. */
  step(driver?: SliceDriver): void {
    this.skippedMs += this.waitMs;
    const wait = this.emulator.runSlice(driver);
    this.waitMs = this.emulator.halted ? Math.max(wait, LEAST_WAIT_MS) : 0;
    const stamp = this.emulator.timerStamp;
    this.timerFired = stamp !== this.lastTimerStamp;
    this.lastTimerStamp = stamp;
  }

  /** Treats a guest that idles in a loop as halted: the next slice starts at the next timer. */
  skipToTimer(): void {
    this.waitMs = this.msUntilTimer();
  }

  /** Call between slices. */
  snapshot(tally?: Tally): Rewind {
    const rewinds = [this.emulator.snapshot(tally), snapshotObjects([this], () => false)];
    return () => rewinds.forEach((rewind) => rewind());
  }

  /** Undoes a kernel's own choice of timer period, so that a tick keeps its instructions. */
  restoreTimerPeriod(): void {
    this.emulator.setTimerPeriod(TIMER_PERIOD_MS);
  }

  /**
   * Lets one compiled module span a whole xv6 kernel, so that calls within it stay in that module.
   * Long work in the kernel gets faster, but a boot would get slower.
   */
  compileWidely(): void {
    this.emulator.setPagesPerModule(KERNEL_CODE_PAGES);
  }

  /** Calls back at the very instruction that writes a byte to this port, in mid-slice. */
  onPortWrite(port: number, handler: () => void): void {
    this.emulator.onPortWrite(port, () => {
      this.portWrites++;
      handler();
    });
  }

  /** Writes to physical memory, code included. What lies outside memory is ignored. */
  write(address: number, bytes: Uint8Array): void {
    const fits = address >= 0 && address + bytes.length <= this.memory.length;
    if (!fits) return;
    this.onWrite?.(address, bytes);
    this.emulator.write(address, bytes);
  }

  /** Console input. It wakes a halted CPU with no time passing. */
  send(bytes: Uint8Array): void {
    this.emulator.send(bytes);
    this.waitMs = 0;
  }

  get now(): number {
    return this.nowMs() / TIMER_PERIOD_MS;
  }

  /** When the next slice starts: later than `now` if the CPU is waiting for the timer. */
  get nextSliceAt(): number {
    return (this.nowMs() + this.waitMs) / TIMER_PERIOD_MS;
  }

  get instructions(): number {
    const counter = this.emulator.instructionCounter;
    // A driver may set the counter back.
    this.executed += (counter - this.lastCounter) | 0;
    this.lastCounter = counter;
    return this.executed;
  }

  /** Calls back whenever the emulator reads the clock, with what a `SliceDriver` would repeat. */
  watchClock(handler: (now: number) => void): void {
    this.emulator.onClockRead = handler;
  }

  get cpu(): BareCpu {
    return this.emulator;
  }

  /** Whether the last slice was cut short by an error of the emulator's, survived or not. */
  get wasAborted(): boolean {
    return this.emulator.wasAborted;
  }

  /** A checksum of the registers. */
  get fingerprint(): number {
    return this.emulator.fingerprint;
  }

  get halted(): boolean {
    return this.emulator.halted;
  }

  /** Physical memory. The view is valid until the next step. */
  get memory(): Uint8Array {
    return this.emulator.memory;
  }

  get interruptTable(): { address: number; size: number } {
    return this.emulator.interruptTable;
  }

  /** Bytes that were sent, and that the kernel has not yet taken from the port. */
  get unreadInput(): number {
    return this.emulator.unreadInput;
  }

  get registers(): Registers {
    return this.emulator.registers;
  }

  /** The disk as the guest has left it. */
  get disk(): Uint8Array {
    return this.emulator.disk;
  }

  private chargeUserSlice(): void {
    this.userSlices++;
    const share = TIMER_PERIOD_MS / this.userSlicesPerTick;
    if (share > 0) this.skippedMs += Math.min(share, this.msUntilTimer() + LEAST_WAIT_MS);
  }

  private msUntilTimer(): number {
    return Math.max(this.lastTimerStamp + TIMER_PERIOD_MS - this.nowMs(), LEAST_WAIT_MS);
  }

  private nowMs(): number {
    return this.instructions / this.instructionsPerMs + this.skippedMs;
  }
}
