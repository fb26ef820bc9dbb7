import { KIND, NONE, type Instruction } from '../../core/debugger/instructions';
import { ESP, type StepListener } from '../../core/debugger/steps';
import { STATE } from '../machine/machine';
import { NOWHERE, type KernelMemory } from './kernel-memory';

/** It never changes, and xv6 reads it at every lock, so also in its idle loop. */
const APIC_ID = 0xfee00020 | 0;
const [ECX, ESI, EDI] = [1, 6, 7];
const DIRECTION_FLAG = 0x400;
const PAGE_BYTES = 4096;
/** v86 repeats within one page at a time where it can. Only a runaway copy goes further than this. */
const MAX_PIECES = 65_536;
const MIXERS = [0x9e3779b1, 0x85ebca6b] as const;

/** Memory that an instruction is about to touch, in pieces of at most 4 bytes. */
class Pieces {
  count = 0;
  readonly places = new Int32Array(MAX_PIECES);
  readonly sizes = new Uint8Array(MAX_PIECES);
  readonly values = new Uint32Array(MAX_PIECES);
  /** For a string instruction, the round that touches it. */
  readonly rounds = new Int32Array(MAX_PIECES);
}

/** Notes what an instruction will read and write, and reports that once it has run. */
export class Accesses {
  /** Comes back to an earlier value when all the stores since have cancelled out. */
  memorySum = 0;
  /** Set when something that is not memory is read or written. */
  touchedDevice = false;

  private readonly loads = new Pieces();
  private readonly stores = new Pieces();
  private startCount = 0;

  constructor(
    private readonly memory: KernelMemory,
    private readonly listener: StepListener,
  ) {}

  prepare(it: Instruction, state: Int32Array): void {
    const { loads, stores } = this;
    loads.count = stores.count = 0;
    if (it.kind === KIND.string) return this.prepareString(it, state);
    if (it.pushes > 0) this.add(stores, register(state, ESP) - it.pushes, it.pushes, 0);
    if (it.loads === 0 && it.stores === 0) return;
    let address = it.displacement + segmentBase(it, state);
    if (it.base !== NONE) address += register(state, it.base);
    if (it.index !== NONE) address += register(state, it.index) << it.scale;
    if (it.bitIndex !== NONE) address += (register(state, it.bitIndex) >> 3) & -it.loads;
    if (it.loads > 0) this.add(loads, address | 0, it.loads, 0);
    if (it.stores > 0) this.add(stores, address | 0, it.stores, 0);
  }

  /** An instruction that faults has touched nothing, but for the rounds that it had finished. */
  report(it: Instruction, state: Int32Array, wantsLoads: boolean, hasFaulted: boolean): void {
    const { loads, stores, listener } = this;
    const { base } = this.memory;
    const rounds = it.repeats ? (this.startCount - register(state, ECX)) >>> 0 : hasFaulted ? 0 : 1;
    for (let at = 0; wantsLoads && at < loads.count && (loads.rounds[at] ?? 0) < rounds; at++)
      listener.load(base + (loads.places[at] ?? 0), loads.sizes[at] ?? 0, loads.values[at] ?? 0);
    for (let at = 0; at < stores.count && (stores.rounds[at] ?? 0) < rounds; at++)
      this.reportStore(stores.places[at] ?? 0, stores.sizes[at] ?? 0, stores.values[at] ?? 0);
  }

  reportStore(physical: number, size: number, before: number): void {
    const after = this.memory.at(physical, size);
    if (after !== before)
      this.memorySum = (this.memorySum + mix(physical, after) - mix(physical, before)) | 0;
    this.listener.store(this.memory.base + physical, size, before, after);
  }

  private prepareString(it: Instruction, state: Int32Array): void {
    const size = it.loads || it.stores || it.scans;
    const stride = (state[STATE.flags] ?? 0) & DIRECTION_FLAG ? -size : size;
    this.startCount = register(state, ECX);
    const rounds = it.repeats ? Math.min(this.startCount >>> 0, MAX_PIECES) : 1;
    const [source, target] = [register(state, ESI) + segmentBase(it, state), register(state, EDI)];
    for (let round = 0; round < rounds; round++) {
      if (it.loads > 0) this.add(this.loads, (source + round * stride) | 0, size, round);
      if (it.scans > 0) this.add(this.loads, (target + round * stride) | 0, size, round);
      if (it.stores > 0) this.add(this.stores, (target + round * stride) | 0, size, round);
    }
    // It may have been a port's.
    this.touchedDevice = true;
  }

  private add(pieces: Pieces, address: number, length: number, round: number): void {
    while (length > 0 && pieces.count < MAX_PIECES) {
      const room = Math.min(length, PAGE_BYTES - (address & (PAGE_BYTES - 1)));
      const size = room >= 4 ? 4 : room >= 2 ? 2 : 1;
      const physical = this.memory.physicalOf(address, size);
      if (physical === NOWHERE) this.touchedDevice ||= address !== APIC_ID;
      else {
        const at = pieces.count++;
        pieces.places[at] = physical;
        pieces.sizes[at] = size;
        pieces.values[at] = this.memory.at(physical, size);
        pieces.rounds[at] = round;
      }
      address = (address + size) | 0;
      length -= size;
    }
  }
}

function register(state: Int32Array, index: number): number {
  return state[STATE.registers + index] ?? 0;
}

function segmentBase({ segment }: Instruction, state: Int32Array): number {
  return segment === NONE ? 0 : (state[STATE.segmentBases + segment] ?? 0);
}

function mix(physical: number, value: number): number {
  const mixed = Math.imul(Math.imul(physical, MIXERS[0]) ^ value, MIXERS[1]);
  return Math.imul(mixed ^ (mixed >>> 15), MIXERS[0]);
}
