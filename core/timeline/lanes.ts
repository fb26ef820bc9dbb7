import { allQueues, queueName } from '../policy/policy';
import type { Recording } from '../run/recording';

export interface Lane {
  queue: number | null;
  name: string;
  /** The policy's quantum, or '' for a lane that the policy does not have. */
  quantum: string;
}

/** The policy's queues, then any others that the kernel used. With no queue known: one lane. */
export function lanesOf({ policy, schedule }: Recording): Lane[] {
  const used = schedule.queuesUsed;
  if (used.size === 1 && used.has(null)) return [{ queue: null, name: 'All', quantum: '' }];
  const lanes: Lane[] = allQueues(policy, used).map((queue) => {
    const ms = policy.quantaMs[queue - 1];
    return { queue, name: queueName(policy, queue), quantum: ms ? `${ms} ms` : '' };
  });
  return used.has(null) ? [...lanes, { queue: null, name: 'Unknown', quantum: '' }] : lanes;
}
