import type { Trace } from './trace';

const TICKS_STUDIED = 5000;
const LEAST_OVERLAPS = 2;
const LEAST_SHARE = 1 / 3;

interface Stay {
  start: number;
  end: number;
  ticks: number;
  level: number;
}

/**
 * Whether quanta overlap as two CPUs' would: each has its right length, but another job's lines
 * fall inside it, and never more than two are under way.
 */
export function looksLikeTwoCpus(trace: Trace, quanta: readonly number[]): boolean {
  // In the top and last queues, one stay may be several quanta.
  const whole = staysOf(trace).filter(
    ({ ticks, level }) =>
      ticks > 1 && ticks === quanta[level] && level > 0 && level < quanta.length - 1,
  );
  const jobsAt = (tick: number): number =>
    trace.first.filter((first, job) => first <= tick && tick <= (trace.last[job] ?? 0)).length;
  const underWay = (tick: number): number =>
    whole.filter(({ start, end }) => start <= tick && tick <= end).length;
  const shared = whole.filter(({ start }) => jobsAt(start) > 1);
  const overlapped = shared.filter(({ start, end, ticks }) => end - start >= ticks);
  const crowded = overlapped.filter(({ start }) => underWay(start) > 2);
  return (
    overlapped.length >= Math.max(LEAST_OVERLAPS, shared.length * LEAST_SHARE) &&
    overlapped.some(({ start }) => underWay(start) === 2) &&
    crowded.length <= overlapped.length / 10
  );
}

/** Each job's unbroken stays in one queue, whatever ran in between. */
function staysOf(trace: Trace): Stay[] {
  const stays: Stay[] = [];
  const latest = new Map<number, Stay>();
  for (let tick = 0; tick < Math.min(trace.length, TICKS_STUDIED); tick++) {
    const level = trace.level(tick);
    let stay = latest.get(trace.job(tick));
    if (stay?.level !== level) {
      stays.push((stay = { start: tick, end: tick, ticks: 0, level }));
      latest.set(trace.job(tick), stay);
    }
    stay.end = tick;
    stay.ticks++;
  }
  return stays;
}
