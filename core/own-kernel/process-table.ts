import type { Member } from '../debug-info/dwarf-types';
import type { Column, Layout } from './layout';
import type { Memory } from './memory';

/** A process that has started and not ended, as the kernel's table has it. */
export interface SeenProcess {
  slot: number;
  address: number;
  pid: number;
  parent: number;
  name: string;
  asleep: boolean;
  /** What it sleeps on. */
  channel: number;
  killed: boolean;
  /** Null until it has been read from the student's field. */
  queue: number | null;
}

export interface Sample {
  processes: SeenProcess[];
  /** The process that has the CPU. */
  current: SeenProcess | undefined;
}

const NOT_ALIVE = new Set(['UNUSED', 'EMBRYO', 'ZOMBIE']);
const MAX_NAME = 32;

export function readSample(memory: Memory, layout: Layout): Sample {
  const field = (process: number, member: Member | undefined): number =>
    member ? memory.read(process + member.offset, member.type.size) : 0;
  const processes: SeenProcess[] = [];
  let markedRunning = 0;
  for (let slot = 0; slot < layout.table.slots; slot++) {
    const address = layout.table.address + slot * layout.table.stride;
    const state = layout.stateNames.get(field(address, layout.state)) ?? 'UNUSED';
    if (NOT_ALIVE.has(state)) continue;
    if (state === 'RUNNING') markedRunning = address;
    processes.push({
      slot,
      address,
      pid: field(address, layout.pid),
      parent: field(field(address, layout.parent), layout.pid),
      name: readName(memory, address + layout.name.offset, layout.name.type.size),
      asleep: state !== 'RUNNING' && state !== 'RUNNABLE',
      channel: field(address, layout.chan),
      killed: field(address, layout.killed) !== 0,
      queue: null,
    });
  }
  const current = layout.current === null ? markedRunning : memory.read(layout.current, 4);
  return { processes, current: processes.find(({ address }) => address === current) };
}

export function readColumn(memory: Memory, column: Column, slot: number): number {
  return memory.read(column.address + slot * column.stride, column.size) | 0;
}

function readName(memory: Memory, address: number, size: number): string {
  let name = '';
  for (let index = 0; index < Math.min(size, MAX_NAME); index++) {
    const byte = memory.read(address + index, 1);
    if (byte === 0) break;
    name += byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '?';
  }
  return name;
}
