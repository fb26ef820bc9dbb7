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

/** Each with its file, since a student may have a `log` or an `input` too. */
const XV6_TABLES = new Set([
  ...['bio.c bcache', 'fs.c icache', 'file.c ftable', 'log.c log', 'trap.c idt', 'kalloc.c kmem'],
  ...['console.c input', 'console.c cons'],
]);
const XV6_MACHINERY = new RegExp(
  '^(kbd|ide|lapic|ioapic|picirq|uart)\\.[ch] |^(' +
    'console.c (crt|panicked|printint::digits)|file.c devsw|fs.c sb|main.c entrypgdir|' +
    'mp.c (ncpu|ioapicid|ismp)|proc.c (procdump::states|forkret::first)|syscall.c syscalls|' +
    'vm.c (kmap|kpgdir))$',
);
const OUR_MACHINERY =
  /(^|\/)kernel\/((boot|console|cpu|file|fs|memory|syscall)\/|sched\/trace\.c$)/;

export function isStockTable(global: Global): boolean {
  return XV6_TABLES.has(keyOf(global));
}

/** It belongs to a device, to memory or to files. */
export function isMachinery(global: Global): boolean {
  const { name, file } = global;
  return (
    name === 'scheduler_paused_at' || OUR_MACHINERY.test(file) || XV6_MACHINERY.test(keyOf(global))
  );
}

function keyOf({ name, file }: Global): string {
  return `${file.slice(file.lastIndexOf('/') + 1)} ${name}`;
}
