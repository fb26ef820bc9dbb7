import { Follower } from './follower';
import type { Trace } from './trace';

/** The ways in which a correct kernel may time its boost. A kernel keeps to one. */
export const TIMINGS = ['cuts', 'waits', 'waits-and-restarts', 'before-charge'] as const;
export type Timing = (typeof TIMINGS)[number];

export interface Rules {
  quanta: readonly number[];
  /** In ticks. `any` lets a boost come at any moment, to learn whether its timing is all that is wrong. */
  period: number | null | 'any';
  /** Ticks with no line that any period may hold, beyond those that the handout allows. */
  spare: number;
  /** A period that starts at this gap or before may hold any number of ticks with no line. */
  busyUntil: number;
  /** Whether a line stands for a quantum, so that an unfinished quantum may leave none. */
  perQuantum: boolean;
  /** Whether the turn in which a job ends leaves a line, as in `scheduler()`, though no tick fell. */
  printsLastTurn: boolean;
  /** After how many quanta in the last queue a job goes to the top, and at most how often. */
  promotion: { after: number; times: number } | null;
}

/** One possible boost, or the start of the trace, with the state of the boost clock after it. */
export interface Boost {
  gap: number;
  /** The job that was charged a tick after the boost. */
  charged: number;
  /** Ticks that the new period is already old. */
  age: number;
  /** Ticks with no line that may fall in this period only. */
  slack: number;
  /** Ticks with no line that may fall at any later time. */
  pool: number;
  /** The ticks with no line, and the boosts, that this account has needed so far. */
  hidden: number;
  count: number;
  previous: Boost | null;
}

/** An account of a trace: its boosts, and how many ticks it explains. */
export interface Account {
  timing: Timing;
  reached: number;
  boost: Boost;
  /** For the best account: every one that got as far, itself included. */
  equals?: Account[];
}

/** The boosts of an account in order, after the start of the trace. */
export function boostsOf(account: Account): Boost[] {
  const boosts: Boost[] = [];
  for (let boost = account.boost; boost.previous; boost = boost.previous) boosts.push(boost);
  return boosts.reverse();
}

/**
 * Follows an account again, up to the tick that it cannot explain or up to `limit`.
 * `beforeBoost` sees the queues as each boost finds them.
 */
export function replay(
  trace: Trace,
  rules: Rules,
  account: Account,
  limit: number,
  beforeBoost?: (follower: Follower, boost: Boost) => void,
): Follower {
  const follower = new Follower(trace, rules);
  const boosts = new Map(boostsOf(account).map((boost) => [boost.gap, boost]));
  for (let tick = 0; ; tick++) {
    const boost = boosts.get(tick);
    if (boost) {
      beforeBoost?.(follower, boost);
      const alive = follower.alive.toSorted((a, b) => a.level - b.level || a.joined - b.joined);
      follower.boost(
        alive.map((job) => job.id),
        boost.charged,
      );
    }
    if (tick >= Math.min(limit, account.reached)) return follower;
    follower.step(tick);
  }
}
