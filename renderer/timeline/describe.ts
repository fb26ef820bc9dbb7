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
