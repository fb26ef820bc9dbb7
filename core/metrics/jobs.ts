import type { Recording } from '../run/recording';
import { accountsOf, type Account } from './ledger';

/** Programs that only start others. Counting them would drown the averages. */
const LAUNCHERS = new Set(['', 'initcode', 'init', 'sh', 'after']);

/** The processes that the user asked for, in order of arrival. This reads the whole log. */
export function jobsOf({ events }: Recording): Account[] {
  return accountsOf(events).filter(({ name }) => !LAUNCHERS.has(name));
}
