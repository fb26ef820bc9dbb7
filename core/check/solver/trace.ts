import type { LogTick } from '../../log/ticks';

/** The ticks with no line that are allowed before a process's first line, and after its last. */
export const HIDDEN_TICKS = 3;
export const NOBODY = -1;

/** What the rest of its run means for a trace. */
export interface Surroundings {
  /** How many jobs ended before it. */
  endedBefore: number;
  /** The level of the first tick after it, or `NOBODY`. */
  nextLevel: number;
}

/**
 * A stretch of a log in which some job is always alive, with what hindsight tells about it.
 * Jobs are numbered from 0 in order of appearance, and levels are queues counted from 0.
 * "Gap n" is the moment before tick n.
 */
export class Trace {
  readonly length: number;
  readonly pids: number[] = [];
  /** For each job: its first tick, and the last tick during which it is known to be alive. */
  readonly first: number[] = [];
  readonly last: number[] = [];
  /** The jobs that are gone after a tick. */
  readonly leavers = new Map<number, number[]>();
  /** The most jobs alive at once. */
  crowd = 0;

  private readonly lastLineStarts: number[] = [];
  private readonly jobs: Int32Array;
  private readonly levels: Int32Array;
  private readonly following: Int32Array;
  private readonly silent: Int32Array;

  /** `offset` is the index of its first tick in the whole log. */
  constructor(
    readonly ticks: readonly LogTick[],
    readonly offset: number,
    lastAlive: ReadonlyMap<number, number>,
    readonly surroundings: Surroundings,
  ) {
    this.length = ticks.length;
    this.jobs = new Int32Array(this.length);
    this.levels = new Int32Array(this.length);
    this.following = new Int32Array(this.length).fill(NOBODY);
    this.silent = new Int32Array(this.length);
    this.number();
    this.pids.forEach((pid, job) => {
      const last = Math.min((lastAlive.get(pid) ?? 0) - offset, this.length - 1);
      this.last[job] = last;
      let start = last;
      while (ticks[start]?.joined) start--;
      this.lastLineStarts[job] = start;
      const together = this.leavers.get(last);
      if (together) together.push(job);
      else this.leavers.set(last, [job]);
    });
    this.findSilentJobs();
    this.measureCrowd();
  }

  job(tick: number): number {
    return this.jobs[tick] ?? NOBODY;
  }

  level(tick: number): number {
    return this.levels[tick] ?? NOBODY;
  }

  pid(job: number): number {
    return this.pids[job] ?? 0;
  }

  isFirst(tick: number): boolean {
    return this.first[this.job(tick)] === tick;
  }

  isLastLine(tick: number): boolean {
    return tick >= (this.lastLineStarts[this.job(tick)] ?? Infinity);
  }

  /** The next tick of the job that ran at `tick`. */
  next(tick: number): number {
    return this.following[tick] ?? NOBODY;
  }

  /** The first tick of a job from `tick` on. */
  nextOf(job: number, tick: number): number {
    return this.jobs.indexOf(job, tick);
  }

  unseen(gap: number): number {
    return this.ticks[gap]?.unseen ?? 0;
  }

  /**
   * The first tick of a job that has printed nothing yet but may already be waiting at this gap,
   * having used ticks as `sh`. It may, unless a queue below its own runs before it does.
   */
  silentJob(gap: number): number {
    return this.silent[gap] ?? NOBODY;
  }

  private number(): void {
    const jobOfPid = new Map<number, number>();
    const latest: number[] = [];
    this.ticks.forEach(({ pid, queue }, tick) => {
      let job = jobOfPid.get(pid);
      if (job === undefined) {
        jobOfPid.set(pid, (job = this.pids.length));
        this.pids.push(pid);
        this.first.push(tick);
      } else this.following[latest[job] ?? 0] = tick;
      latest[job] = tick;
      this.jobs[tick] = job;
      this.levels[tick] = queue - 1;
    });
  }

  private findSilentJobs(): void {
    let level = this.surroundings.nextLevel;
    let first = level === NOBODY ? NOBODY : this.length;
    for (let tick = this.length - 1; tick >= 0; tick--) {
      if (this.level(tick) > level) {
        first = this.isFirst(tick) ? tick : NOBODY;
        level = this.level(first);
      }
      this.silent[tick] = first;
    }
  }

  private measureCrowd(): void {
    let alive = 0;
    for (let tick = 0; tick < this.length; tick++) {
      if (this.isFirst(tick)) this.crowd = Math.max(this.crowd, ++alive);
      alive -= this.leavers.get(tick)?.length ?? 0;
    }
  }
}

/** Cuts the runs of a log wherever no job is alive: the machine may have idled there for any time. */
export function tracesOf(ticks: readonly LogTick[], runStarts: readonly number[]): Trace[] {
  const traces: Trace[] = [];
  runStarts.forEach((runStart, run) => {
    const runEnd = runStarts[run + 1] ?? ticks.length;
    const lastAlive = new Map<number, number>();
    for (let tick = runEnd - 1; tick >= runStart; tick--) {
      const pid = ticks[tick]?.pid ?? 0;
      if (!lastAlive.has(pid)) lastAlive.set(pid, tick);
    }
    let start = runStart;
    let aliveUntil = runStart;
    let ended = 0;
    for (let tick = runStart; tick < runEnd; tick++) {
      aliveUntil = Math.max(aliveUntil, lastAlive.get(ticks[tick]?.pid ?? 0) ?? 0);
      if (aliveUntil > tick && tick < runEnd - 1) continue;
      const nextLevel = tick + 1 < runEnd ? (ticks[tick + 1]?.queue ?? 0) - 1 : NOBODY;
      const surroundings = { endedBefore: ended, nextLevel };
      const trace = new Trace(ticks.slice(start, tick + 1), start, lastAlive, surroundings);
      traces.push(trace);
      ended += trace.pids.length;
      start = tick + 1;
    }
  });
  return traces;
}
