import { boostInTicks, type Policy, quantaInTicks } from '../../../core/policy/policy';
import { IDLE_PID, type RunEvent } from '../../../core/run/events';
import { QueueState } from '../../../core/schedule/queue-state';

interface Job {
  pid: number;
  queue: number;
  used: number;
  asleep: boolean;
  /** The queue of each whole quantum that it has used since its last boost or promotion. */
  spent: number[];
  promotions: number;
  /** When it joined its queue. The model has no lists: the order is that of these numbers. */
  joined: number;
}

/** The policy's rules, written apart from the kernel so that each tests the other. */
export class PolicyModel {
  private readonly jobs = new Map<number, Job>();
  private readonly quanta: number[];
  private running: Job | undefined;
  private joins = 0;

  constructor(private readonly policy: Policy) {
    this.quanta = quantaInTicks(policy);
  }

  arrive(pid: number) {
    const history = { spent: [], promotions: 0 };
    this.jobs.set(pid, { pid, queue: 1, used: 0, asleep: false, joined: this.joins++, ...history });
  }

  sleep(pid: number) {
    this.jobs.get(pid)!.asleep = true;
    if (this.running?.pid === pid) this.running = undefined;
  }

  wake(pid: number) {
    const job = Object.assign(this.jobs.get(pid)!, { asleep: false, joined: this.joins++ });
    if (this.policy.wakeQuantum === 'fresh') job.used = 0;
  }

  finish(pid: number) {
    this.sleep(pid);
    this.jobs.delete(pid);
  }

  pick() {
    if (this.policy.preempt || !this.running) this.running = this.runnable()[0];
    return this.running && this.placement(this.running);
  }

  tick(number: number) {
    const job = this.running;
    if (job && ++job.used === this.quanta[job.queue - 1]) {
      job.spent.push(job.queue);
      const queue = Math.min(job.queue + 1, this.quanta.length);
      Object.assign(job, { queue, used: 0, joined: this.joins++ });
      if (this.hasEarnedPromotion(job)) {
        Object.assign(job, { queue: 1, spent: [], promotions: job.promotions + 1 });
      }
      this.running = undefined;
    }
    if (number % (boostInTicks(this.policy) ?? Infinity) === 0) this.boost();
  }

  /** The runnable jobs, highest queue first and front first, and then the sleepers by pid. */
  state() {
    const sleepers = [...this.jobs.values()].filter((job) => job.asleep);
    return [...this.runnable(), ...sleepers.sort(byPid)].map((job) => this.placement(job));
  }

  private hasEarnedPromotion({ spent, promotions }: Job) {
    const { promoteAfter = Infinity, promoteTimes = Infinity } = this.policy;
    const inLastQueue = spent.filter((queue) => queue === this.quanta.length).length;
    return inLastQueue >= promoteAfter && promotions < promoteTimes;
  }

  private placement({ pid, queue, used }: Job) {
    return { pid, queue, left: this.quanta[queue - 1]! - used };
  }

  private runnable() {
    const awake = [...this.jobs.values()].filter((job) => !job.asleep);
    return awake.sort((a, b) => a.queue - b.queue || a.joined - b.joined);
  }

  private boost() {
    const rank = {
      'highest-first': (job: Job) => job.queue,
      'lowest-first': (job: Job) => (job.queue === 1 ? -Infinity : -job.queue),
      pid: (job: Job) => job.pid,
    }[this.policy.boostOrder];
    const order = this.runnable().sort((a, b) => (rank(a) === rank(b) ? 0 : rank(a) - rank(b)));
    for (const job of order) job.joined = this.joins++;
    for (const job of this.jobs.values()) Object.assign(job, { queue: 1, used: 0, spent: [] });
    this.running = undefined;
  }
}

const byPid = (a: { pid: number }, b: { pid: number }) => a.pid - b.pid;

/** The ticks of CPU-bound jobs, as "pid:queue". Times count from a boost. */
export function predictTicks(
  policy: Policy,
  jobs: { pid: number; arrives: number; ticks: number }[],
) {
  const model = new PolicyModel(policy);
  const owed = new Map(jobs.map((job) => [job.pid, job.ticks]));
  const ticks: string[] = [];
  for (let time = 0; owed.size > 0; model.tick(++time)) {
    for (const job of jobs) if (job.arrives === time) model.arrive(job.pid);
    let next = model.pick();
    // A job that has had all its ticks ends at the start of its next turn.
    for (; next && owed.get(next.pid) === 0; next = model.pick()) {
      model.finish(next.pid);
      owed.delete(next.pid);
    }
    if (!next) continue;
    owed.set(next.pid, owed.get(next.pid)! - 1);
    ticks.push(`${next.pid}:${next.queue}`);
  }
  return ticks;
}

/**
 * Tells the model only what a scheduler is told: arrivals, sleeps, wake-ups, exits and ticks. At
 * every switch, the kernel's choice and the queues that its events describe must be the model's.
 */
export function firstDisagreement(policy: Policy, events: RunEvent[]) {
  const model = new PolicyModel(policy);
  const reported = new QueueState();
  for (const event of events) {
    reported.add(event);
    if (event.kind === 'spawn') model.arrive(event.pid);
    if (event.kind === 'sleep') model.sleep(event.pid);
    if (event.kind === 'queue' && event.cause === 'woke') model.wake(event.pid);
    if (event.kind === 'exit') model.finish(event.pid);
    if (event.kind === 'tick') model.tick(event.tick);
    if (event.kind !== 'run') continue;

    const queues = policy.quantaMs.flatMap((_, index) => reported.members(index + 1));
    const sleepers = reported.processes.filter((process) => process.asleep).sort(byPid);
    const seen = [...queues, ...sleepers].map(({ pid, queue, left }) => ({ pid, queue, left }));
    const actual = JSON.stringify([event.pid, seen]);
    const expected = JSON.stringify([model.pick()?.pid ?? IDLE_PID, model.state()]);
    if (actual !== expected) return { at: event.at, actual, expected };
  }
  return null;
}
