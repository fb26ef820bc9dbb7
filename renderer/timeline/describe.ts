import type { Finding } from '../../core/check/verdict';
import { queueName } from '../../core/policy/policy';
import type { Recording } from '../../core/run/recording';
import { processLabel } from '../../core/schedule/explain';
import type { Slice } from '../../core/schedule/schedule';
import { formatTicks } from '../../core/timeline/span';

export function sliceFacts(
  { policy, origin }: Recording,
  slice: Slice,
): Record<'process' | 'queue' | 'from' | 'to' | 'length', string> {
  return {
    process: processLabel(slice),
    queue: slice.queue === null ? 'no known queue' : queueName(policy, slice.queue),
    from: formatTicks(slice.start - origin),
    to: formatTicks(slice.end - origin),
    length: `${formatTicks((slice.end - slice.start) * policy.tickMs)} ms`,
  };
}

/** What ran at a fault, beside what should have. */
export function describeFault(
  { policy, schedule }: Recording,
  { ran, due, expected }: Finding,
): string {
  const name = (pid: number): string => processLabel({ name: schedule.nameOf(pid), pid });
  const place = (queue: number | null): string =>
    queue === null ? '' : ` in ${queueName(policy, queue)}`;
  if (!due) return `✕ Expected here: ${expected.replace(/\.$/, '')}`;
  const did = ran ? name(ran.pid) + place(ran.queue) : 'nothing';
  return `✕ Ran: ${did}. Should have run: ${name(due.pid)}${place(due.queue)}`;
}
