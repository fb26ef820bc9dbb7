/**
 * Sets a user's run beside another turn by turn. Where they part for a reason that is no
 * scheduler's choice, they are lined up afresh at a point that has no memory of it: after a boost,
 * or as the first job enters a queue, all jobs stand in one queue with whole quanta.
 */
import type { Turn, Turns } from './turns';

export type Pair<T> = [T, T];

/** What made the runs part without being a difference. */
export type Noise = 'start-up' | 'boost clock' | 'lost ticks';

export interface Walk {
  /** How many turns were compared and agree. */
  agreed: number;
  /** Where it stopped. */
  places: Pair<number>;
  /** `work`: a job ended in only one run, having had more of the ticks that were skipped. */
  stop: 'difference' | 'end' | 'work';
}

/** The runs were lined up afresh: why, and where. */
interface Skip {
  noise: Noise;
  places: Pair<number>;
}

export interface LineUp extends Walk {
  skips: Skip[];
}

export function lineUp(runs: Pair<Turns>): LineUp {
  const skips: Skip[] = [];
  let from: Pair<number> = [0, 0];
  let walked = walk(runs, from);
  let agreed = walked.agreed;
  while (walked.stop === 'difference') {
    const skip = skipFrom(runs, from, walked.places);
    if (!skip || runs[0].jobsLeftAt(skip.places[0]) !== runs[1].jobsLeftAt(skip.places[1])) break;
    skips.push(skip);
    from = skip.places;
    walked = walk(runs, from);
    agreed += walked.agreed;
  }
  return { ...walked, agreed, skips };
}

/** Whether the runs part here only in the order in which a boost left the jobs. */
export function isBoostOrder(runs: Pair<Turns>, at: Pair<number>): boolean {
  const from = inBoth(runs, ({ boosts }, side) => boosts.findLast((place) => place <= at[side]));
  if (!from || at[0] - from[0] !== at[1] - from[1]) return false;
  const round = runs[0].jobsLeftAt(from[0]);
  const { agreed, stop } = walk(runs, from);
  return at[0] - from[0] < round && (agreed >= round || stop === 'work');
}

export function sameQueue(a: Turn, b: Turn): boolean {
  return a.queue === null || b.queue === null || a.queue === b.queue;
}

/** From the start, jobs are matched by arrival. Later, by the order in which they next run. */
function walk([a, b]: Pair<Turns>, [fromA, fromB]: Pair<number>): Walk {
  const isAfresh = fromA + fromB > 0;
  const ranks: Pair<Map<number, number>> = [new Map(), new Map()];
  const rank = (side: 0 | 1, { job }: Turn): number => {
    if (!ranks[side].has(job)) ranks[side].set(job, isAfresh ? ranks[side].size : job);
    return ranks[side].get(job) ?? job;
  };
  for (let agreed = 0; ; agreed++) {
    const places: Pair<number> = [fromA + agreed, fromB + agreed];
    const [left, right] = [a.turns[places[0]], b.turns[places[1]]];
    if (!left || !right) {
      const endedSooner = (left && b.isComplete) ?? (right && a.isComplete);
      return { agreed, places, stop: endedSooner ? 'difference' : 'end' };
    }
    if (rank(0, left) !== rank(1, right) || !sameQueue(left, right)) {
      return { agreed, places, stop: 'difference' };
    }
    const isLast = [a.lastPlaces[left.job] === places[0], b.lastPlaces[right.job] === places[1]];
    if (isAfresh && isLast[0] !== isLast[1]) return { agreed: agreed + 1, places, stop: 'work' };
  }
}

function skipFrom(runs: Pair<Turns>, from: Pair<number>, at: Pair<number>): Skip | null {
  const [a, b] = runs;
  const skip = (noise: Noise, places: Pair<number> | null): Skip | null =>
    places && { noise, places };
  const clock = clockNoise(runs, from, at);
  if (clock) return skip(clock, boostsFrom(runs, at));
  const [place] = at;
  if (from[0] + from[1] > 0 || !(isStartUp(a, b, place) || isStartUp(b, a, place))) return null;
  const ends: Pair<number> = [Math.max(a.startUpEnd, place + 1), Math.max(b.startUpEnd, place + 1)];
  return skip('start-up', newQueueFrom(runs, ends) ?? boostsFrom(runs, ends));
}

/** One run has just been boosted and the other has not, though their clocks may both be right. */
function clockNoise(runs: Pair<Turns>, from: Pair<number>, at: Pair<number>): Noise | null {
  const [a, b] = runs;
  const isBoosted = [a.boosts.includes(at[0]), b.boosts.includes(at[1])];
  if (a.period !== b.period || isBoosted[0] === isBoosted[1]) return null;
  const [early, late] = isBoosted[0] ? ([0, 1] as const) : ([1, 0] as const);
  const lateBoost = runs[late].boosts.find((place) => place > at[late]);
  if (lateBoost === undefined) return null;
  if (runs[early].timelyBoost === at[early] && runs[late].timelyBoost === lateBoost) {
    return 'boost clock';
  }
  // The clock counts the shell's ticks too, so each of those brings the boost a turn nearer.
  const previous = runs[early].boosts.findLast((place) => place < at[early]) ?? from[early];
  const lost = runs[early].ticksLost(Math.max(0, previous - 1), at[early]);
  return lateBoost - at[late] <= lost ? 'lost ticks' : null;
}

/** Whether the way in which the jobs of `run` got going explains its turn at this place. */
function isStartUp(run: Turns, other: Turns, place: number): boolean {
  const [turn, expected] = [run.turns[place], other.turns[place]];
  if (!turn || !expected) return false;
  const [own, missing] = [run.starts[turn.job], run.starts[expected.job]];
  if (!own || !missing) return false;
  // The disk may let a younger job overtake, but it has no say in who gets the CPU first.
  const jumpedQueue = turn.job > expected.job && own.firstRun < missing.firstRun;
  const isWithheld = missing.mayBeLate && place < missing.settled && !jumpedQueue;
  if (turn.job !== expected.job && !isWithheld) return false;
  // Whoever ran in its place must still be in the queue that its own turns have brought it to.
  const due = other.turns.find(({ job }, later) => later >= place && job === turn.job);
  if (!due || sameQueue(turn, due)) return true;
  const hasSunk = (turn.queue ?? 0) > (due.queue ?? 0);
  return hasSunk && own.mayHaveSunk && place <= own.settled;
}

/** The first turns in a queue below all that start-up reached, if no boost comes first. */
function newQueueFrom(runs: Pair<Turns>, ends: Pair<number>): Pair<number> | null {
  const opening = [...runs[0].turns.slice(0, ends[0]), ...runs[1].turns.slice(0, ends[1])];
  const queue = 1 + opening.reduce((deepest, turn) => Math.max(deepest, turn.queue ?? 0), 0);
  return inBoth(runs, ({ turns, boosts }) => {
    const place = turns.findIndex((turn) => (turn.queue ?? 0) >= queue);
    return turns[place]?.queue === queue && place < (boosts[0] ?? Infinity) ? place : undefined;
  });
}

function boostsFrom(runs: Pair<Turns>, from: Pair<number>): Pair<number> | null {
  return inBoth(runs, ({ turns, boosts }, side) =>
    boosts.find((place) => place >= from[side] && place < turns.length),
  );
}

function inBoth(
  runs: Pair<Turns>,
  find: (run: Turns, side: 0 | 1) => number | undefined,
): Pair<number> | null {
  const [left, right] = [find(runs[0], 0), find(runs[1], 1)];
  return left === undefined || right === undefined ? null : [left, right];
}
