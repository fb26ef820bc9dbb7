import { contains } from '../../core/debug-info/symbols';
import type { Program } from '../../core/own-kernel/program';
import type { Machine } from '../machine/machine';
import { memoryOf } from './guest-memory';

/**
 * Breakpoints, as a debugger would set them, in the machine's copy of the kernel. Looking between
 * slices is not enough: a timer that fires while a lock is held is taken later, maybe in another
 * process. Each probe is one `out` instruction that calls us, and a jump to the original code.
 */
export interface ProbeHandlers {
  /** The CPU is about to enter the timer's handler. */
  timer(): void;
  /** The scheduler is about to switch to a process. */
  switchIn(): void;
  /** A process is about to give up the CPU. */
  switchOut(): void;
}

const TIMER_VECTOR = 32;
const GATE_BYTES = 8;
/** Where a BIOS would be: xv6 maps it, and never uses it. */
const STUBS_AT = 0xf0100;
const STUB_BYTES = 8;
const FIRST_PORT = 0xe0;
const OUT = 0xe6;
const CALL = 0xe8;
const JUMP = 0xe9;
const MAX_CALL_SITES = 64;
const PAGE_PRESENT = 1;
const PAGE_LARGE = 0x80;

/** Gives false while the kernel has no timer handler yet. */
export function setProbes(machine: Machine, program: Program, handlers: ProbeHandlers): boolean {
  const { kernelBase, symbols } = program;
  const memory = memoryOf(machine, kernelBase);
  const table = machine.interruptTable;
  const gate = table.address + TIMER_VECTOR * GATE_BYTES;
  if (table.size <= TIMER_VECTOR * GATE_BYTES || !(memory.read(gate + 5, 1) & 0x80)) return false;
  if (physicalAddress(machine, kernelBase + STUBS_AT) !== STUBS_AT) return false;

  const write = (address: number, size: number, value: number): void => {
    const bytes = Uint8Array.from({ length: size }, (_, index) => value >>> (8 * index));
    machine.write(address - kernelBase, bytes);
  };
  let stubs = 0;
  const stub = (handler: () => void, target: number): number => {
    const [address, port] = [kernelBase + STUBS_AT + stubs * STUB_BYTES, FIRST_PORT + stubs++];
    machine.onPortWrite(port, handler);
    write(address, 3, OUT | (port << 8) | (JUMP << 16));
    write(address + 3, 4, target - (address + 7));
    return address;
  };

  const timer = stub(handlers.timer, memory.read(gate, 2) + memory.read(gate + 6, 2) * 0x10000);
  write(gate, 2, timer);
  write(gate + 6, 2, timer >>> 16);

  const swtch = symbols.get('swtch')?.address;
  if (swtch === undefined) return true;
  const [inward, outward] = [stub(handlers.switchIn, swtch), stub(handlers.switchOut, swtch)];
  for (const site of callsTo(program, swtch)) {
    const leaves = contains(symbols.get('sched'), site);
    write(site + 1, 4, (leaves ? outward : inward) - (site + 5));
  }
  return true;
}

function callsTo({ elf, bytes }: Program, target: number): number[] {
  const sites: number[] = [];
  for (const { offset, address, fileSize } of elf.segments) {
    if (target < address || target >= address + fileSize) continue;
    const code = Buffer.from(bytes.buffer, bytes.byteOffset + offset, fileSize);
    for (let at = 0; at + 5 <= fileSize && sites.length < MAX_CALL_SITES; at++) {
      if (code[at] === CALL && address + at + 5 + code.readInt32LE(at + 1) === target) {
        sites.push(address + at);
      }
    }
    break;
  }
  return sites;
}

function physicalAddress(machine: Machine, address: number): number | null {
  const physical = memoryOf(machine, 0);
  const entryIn = (table: number, index: number): number =>
    physical.read(table - (table % 4096) + 4 * index, 4);
  const upper = entryIn(machine.registers.cr3, address >>> 22);
  if (!(upper & PAGE_PRESENT)) return null;
  if (upper & PAGE_LARGE) return upper - (upper % 2 ** 22) + (address % 2 ** 22);
  const lower = entryIn(upper, (address >>> 12) & 0x3ff);
  return lower & PAGE_PRESENT ? lower - (lower % 4096) + (address % 4096) : null;
}
