import type { TickLine } from '../log/tick-line';
import { queueName, type Policy } from '../policy/policy';
import { IDLE_PID } from '../run/events';
import { notice, type Notice } from './notices';

export interface PrintedLine extends TickLine {
  text: string;
  /** Its place in the console, from 1. */
  number: number;
  queue: number | null;
}

export interface TickTruth {
  pid: number;
  name: string;
  queue: number | null;
}

/** How a printed line differs from what its tick really found. `truth` is null between ticks. */
export function compareLine(
  line: PrintedLine,
  truth: TickTruth | null,
  policy: Policy,
): Notice | null {
  const at = (found: Notice): Notice => ({
    ...found,
    message: `Console line ${line.number} ${found.message}`,
    line: line.number,
  });
  if (!truth) {
    const message =
      'belongs to no timer interrupt of its own. Print one line at each tick, in the timer case of trap(), and not at each switch.';
    return at(notice('line-no-tick', message));
  }
  if (line.pid !== truth.pid) {
    const real = truth.pid === IDLE_PID ? 'no process' : `${truth.name} ${truth.pid}`;
    const message = `names pid ${line.pid}, but the timer found ${real} running. Print the pid of the current process.`;
    return at(notice('line-pid', message));
  }
  // A line that names no program is read as one about spin.
  if (line.name !== truth.name && line.text.includes(line.name) && /^[\w.-]+$/.test(truth.name)) {
    const message = `calls pid ${line.pid} ${line.name}, but that process is ${truth.name}. Compare its name with strncmp(), and print only when they match.`;
    return at(notice('line-name', message));
  }
  if (line.queue !== null && truth.queue !== null && line.queue !== truth.queue) {
    const message = `says ${line.label}, but ${truth.name} ${truth.pid} spent that tick in ${queueName(policy, truth.queue)}. Print before moving the process, or choose another queue field.`;
    return at(notice('line-queue', message));
  }
  return null;
}
