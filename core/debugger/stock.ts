/** What xv6 and our own kernels hold that has nothing to do with scheduling. */
import type { Global } from './code-map';

/** A process's memory, saved registers and files. */
export const STOCK_PROCESS_FIELDS: ReadonlySet<string> = new Set([
  ...['sz', 'pgdir', 'kstack', 'tf', 'context', 'ofile', 'cwd'],
  ...['space', 'frame', 'paused_at', 'fpu', 'directory', 'files', 'saved_stack'],
]);

export const STOCK_CPU_FIELDS: ReadonlySet<string> = new Set([
  ...['apicid', 'id', 'scheduler', 'ts', 'gdt', 'started', 'ncli', 'intena', 'cpu'],
  ...['scheduler_paused_at', 'saved_stack'],
]);

/** Locks, and what the CPU itself reads. */
export const STOCK_STRUCTS: ReadonlySet<string> = new Set([
  ...['spinlock', 'sleeplock', 'context', 'trapframe', 'taskstate', 'segdesc', 'gatedesc'],
  ...['trap_frame', 'task_state', 'fpu_state'],
]);

/** With the file of each, since a student may have a `log` or an `input` too. */
const XV6_TABLES = new Map([
  ['bcache', 'bio.c'],
  ['icache', 'fs.c'],
  ['ftable', 'file.c'],
  ['log', 'log.c'],
  ['idt', 'trap.c'],
  ['vectors', 'trap.c'],
  ['kmem', 'kalloc.c'],
  ['input', 'console.c'],
  ['cons', 'console.c'],
]);
const OUR_MACHINERY = /(^|\/)kernel\/((boot|console|cpu|file|fs|memory)\/|sched\/trace\.c$)/;

export function isStockTable({ name, file }: Global): boolean {
  return XV6_TABLES.get(name) === file.slice(file.lastIndexOf('/') + 1);
}

export function isOurMachinery({ name, file }: Global): boolean {
  return name === 'scheduler_paused_at' || OUR_MACHINERY.test(file);
}
