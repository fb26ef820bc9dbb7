import type { Recording } from '../run/recording';
import { accountsOf, type Account } from './ledger';

/** The program that starts a job some ticks late. */
export const DELAYER = 'after';

/** Programs that only start others. Counting them would drown the averages. */
export const LAUNCHERS = new Set(['', 'initcode', 'init', 'sh', DELAYER]);

/** The processes that the user asked for, in order of arrival. This reads the whole log. */
export function jobsOf({ events }: Recording): Account[] {
  return accountsOf(events).filter(({ name }) => !LAUNCHERS.has(name));
}
