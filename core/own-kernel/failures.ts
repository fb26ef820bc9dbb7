import type { Failure } from '../run/events';
import { hex, type Frame } from './call-stack';
import type { SeenProcess } from './process-table';

const PAGE_FAULT = 14;
const NULL_PAGE_END = 4096;
const TRAPS: Record<number, string> = {
  0: 'divided by zero',
  6: 'ran an invalid instruction, which the compiler also puts where it can prove a null pointer',
  13: 'broke a protection rule of the CPU',
};
const PANIC_ADVICE: [RegExp, string][] = [
  [/^acquire/, 'It took a lock that it already holds. Look for a path that skips release().'],
  [/^release/, 'It released a lock that it does not hold.'],
  [/^sched ptable/, 'Hold ptable.lock when calling sched().'],
  [/^sched locks/, 'Release every lock but ptable.lock before yield() or sched().'],
  [/^sched running/, 'Change the state of the process before calling sched().'],
  [/^zombie exit/, 'The scheduler ran a process that had ended. Pick only RUNNABLE processes.'],
  [/^switchuvm/, 'The scheduler picked an empty or freed slot of the process table.'],
  [/^mycpu/, 'Call mycpu() only with interrupts off.'],
  [/^ilock: no type/, 'The disk is probably from another xv6 revision: use the one built with it.'],
  [/^init exiting/, 'The first process ended, so the disk may lack a working init.'],
];
/** Places that tell a student nothing about the cause. */
const PLUMBING =
  /^(panic|acquire|release|holding|pushcli|popcli|mycpu|myproc|xchg|cli|sti|readeflags|getcallerpcs|lapicid)$/;

/** `text` is what the kernel printed after "panic:", and `faultAddress` is the CPU's CR2. */
export function panicFailure(text: string, stack: Frame[], faultAddress: number): Failure {
  const trapped = stack.find(({ trap }) => trap !== null);
  if (text === 'trap' && trapped) {
    const message = `The kernel panicked: ${trapped.text} ${faultOf(trapped, faultAddress)}.`;
    return failure('panic', message, stack);
  }
  const advice = PANIC_ADVICE.find(([pattern]) => pattern.test(text))?.[1] ?? '';
  const quoted = text ? ` with "${text}"` : '';
  return failure('panic', `The kernel panicked${quoted} in ${placeOf(stack)}. ${advice}`, stack);
}

export function hangFailure(stack: Frame[], interruptsOn: boolean): Failure {
  if (interruptsOn) {
    const message =
      'The kernel hung: timer interrupts have stopped. Check that every path through the timer case of trap() reaches lapiceoi() before it yields or returns.';
    return failure('hang', message, []);
  }
  const advice = stack.some(({ name }) => name === 'acquire')
    ? 'It waits for a lock that is never released.'
    : 'Look there for a loop that never ends, such as a list that leads back to itself.';
  return failure(
    'hang',
    `The kernel hung in ${placeOf(stack)} with interrupts off. ${advice}`,
    stack,
  );
}

export function endlessCallFailure(process: SeenProcess, stack: Frame[], ticks: number): Failure {
  const message = `The kernel hung in ${placeOf(stack)}: ${process.name} ${process.pid} has not come back from it in ${ticks} ticks. Look there for a loop that never ends.`;
  return failure('hang', message, stack);
}

export function neverPickedFailure(waiting: string[], ticks: number): Failure {
  const message = `The scheduler has not picked a runnable process in ${ticks} ticks, though there is one. Check that a process joins a queue when it is created, woken, demoted and boosted, and that every queue is searched.`;
  return { reason: 'never-picked', message, details: waiting };
}

export function allAsleepFailure(sleepers: string[], ticks: number): Failure {
  const message = `The kernel hung: every process has slept for ${ticks} ticks, and none waits for the timer or the keyboard. A wake-up was lost, so check your changes to sleep(), wakeup() and exit().`;
  return { reason: 'hang', message, details: sleepers };
}

export function tripleFaultFailure(stack: Frame[]): Failure {
  const message = `The kernel caused a triple fault in ${placeOf(stack)}: the CPU could not even start the fault's handler, and a real PC would reboot. The usual causes are a kernel stack that overflowed (it has 4096 bytes) and a switch to a process that was freed.`;
  return failure('triple-fault', message, stack);
}

function faultOf({ trap }: Frame, address: number): string {
  if (trap !== PAGE_FAULT) return TRAPS[trap ?? -1] ?? `caused trap ${trap}`;
  return address < NULL_PAGE_END
    ? `used a null pointer (address ${hex(address)})`
    : `used a pointer to ${hex(address)}, where there is no memory`;
}

function placeOf(stack: Frame[]): string {
  return (stack.find(({ name }) => !PLUMBING.test(name ?? '')) ?? stack[0])?.text ?? 'its code';
}

function failure(reason: string, message: string, stack: Frame[]): Failure {
  const lead = (index: number): string =>
    index === 0 ? 'in' : stack[index]?.trap === null ? 'called from' : 'after a trap in';
  const details = stack.map(({ text }, index) => `${lead(index)} ${text}`);
  return { reason, message: message.trim(), details };
}
