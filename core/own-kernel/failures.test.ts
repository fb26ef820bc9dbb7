import { expect, it } from 'vitest';
import type { Frame } from './call-stack';
import {
  disprovedBy,
  hangFailure,
  neverPickedFailure,
  panicFailure,
  tripleFaultFailure,
} from './failures';

/** Innermost first, each as `function@file`. A `!` marks one that a trap interrupted. */
const stackOf = (frames: string): Frame[] =>
  frames.split(' ').map((frame) => {
    const [name, file] = frame.replace('!', '').split('@') as [string, string];
    return { name, file, text: `${name} (${file})`, trap: frame.startsWith('!') ? 14 : null };
  });
const WRECK = { faultAddress: 0, instruction: 0, hasHandlers: true };
const spins = (count: number) => Array.from({ length: count }, (_, pid) => ({ name: 'spin', pid }));

it.each([
  ['uartputc@uart.c cprintf@console.c show@queue.c scheduler@proc.c', 'show (queue.c)'],
  ['xchg@x86.h acquire@spinlock.c myproc@proc.c yield@proc.c trap@trap.c', 'yield (proc.c)'],
  ['acquire@spinlock.c sys_nice@sysproc.c syscall@syscall.c trap@trap.c', 'sys_nice (sysproc.c)'],
  ['acquire@spinlock.c ideintr@ide.c !scheduler@proc.c', 'ideintr (ide.c)'],
])('heads a hang in %s by %s', (frames, heading) => {
  expect(hangFailure(stackOf(frames), false).message).toContain(`hung in ${heading} with`);
});

it('does not blame trap() for the panic that it raises over a fault elsewhere', () => {
  const stack = stackOf('panic@console.c trap@trap.c !memmove@string.c shift@proc.c trap@trap.c');
  expect(panicFailure('trap', stack, 0x5000).message).toBe(
    'The kernel panicked: shift (proc.c) made a call in which memmove used a pointer to 0x5000, where there is no memory.',
  );
});

it('knows which rules a failure disproves', () => {
  const stack = stackOf('sched@proc.c');
  const panics = ['zombie exit', 'switchuvm: no kstack', 'switchuvm: no process', 'sched locks'];
  const failures = [
    ...panics.map((text) => panicFailure(text, stack, 0)),
    tripleFaultFailure(stackOf('lcr3@x86.h switchuvm@vm.c scheduler@proc.c'), WRECK),
    tripleFaultFailure(stack, WRECK),
    neverPickedFailure(spins(1), 54),
  ];
  const rules = failures.map((failure) => disprovedBy(failure).join());
  expect(rules).toEqual(['runnable', 'runnable', '', '', 'runnable', '', 'priority']);
});

it('names a few of those that are never picked, and lists them all', () => {
  expect(neverPickedFailure(spins(2), 54).message).toContain('spin 0 and spin 1 are waiting');
  const { message, details } = neverPickedFailure(spins(9), 54);
  expect([message.includes('spin 3 and 5 more are waiting'), details.length]).toEqual([true, 9]);
});
