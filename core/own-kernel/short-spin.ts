import { boostInTicks, quantaInTicks, type Policy } from '../policy/policy';
import { count } from '../text/plural';
import { notice, type Notice } from './notices';

/** Each leaves a tick at least ten slices long. */
export const SLOWDOWNS = [1, 2, 5, 10] as const;

/** Enough ticks to see the policy at work: a boost wherever the clock stands, or the last queue. */
function ticksNeeded(policy: Policy): number {
  const boost = boostInTicks(policy);
  return boost === null ? quantaInTicks(policy).reduce((sum, ticks) => sum + ticks) : 2 * boost;
}

/** The notice for a command whose `spin` jobs were charged this many ticks in all. */
export function spinLengthNotice(ticks: number, policy: Policy): Notice {
  if (ticks >= ticksNeeded(policy)) return notice('spin-short', '');
  const what = policy.boostMs === null ? 'the lower queues' : 'a whole period between two boosts';
  return notice(
    'spin-short',
    `Your spin jobs ended after ${count(ticks, 'tick')} in all, too soon to show ${what}. Give spin larger counts.`,
  );
}

/** The line with each of spin's counts ten times as large, as far as an `int` allows. */
export function withLargerCounts(line: string): string {
  return line.replace(
    /(?<=\bspin\s+)\d+/g,
    (digits) => `${Math.max(Number(digits), Math.min(Number(digits) * 10, 2_000_000_000))}`,
  );
}

export function runsSpin(line: string): boolean {
  return /(^|[;&|(])\s*\/?spin\b/.test(line);
}
