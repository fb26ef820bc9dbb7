import { queueName, type Policy } from '../../policy/policy';
import { count } from '../../text/plural';
import type { Follower, Job, Misstep } from './follower';
import { replay, type Account, type Rules } from './account';
import { bestAccount } from './search';
import { NOBODY, Trace } from './trace';
import type { Breach, QueueContents, Rule } from '../verdict';

/** How far past the fault the trace is read to tell a mistimed boost from other faults. */
const LOOK_AHEAD_TICKS = 2000;

type Sentences = [rule: Rule, happened: string, expected: string];

interface Scene {
  trace: Trace;
  policy: Policy;
  rules: Rules;
  tick: number;
  /** The job that ran, as the rules had it before the tick. */
  job: Job;
  /** Such as "pid 5 ran in Q3". */
  ran: string;
  name: (level: number) => string;
}

/** Names the rule that is broken at the tick which the best account cannot explain. */
export function diagnose(trace: Trace, rules: Rules, policy: Policy, account: Account): Breach {
  const tick = account.reached;
  const follower = replay(trace, rules, account, tick);
  const misstep = follower.step(tick) as Misstep;
  const name = (level: number): string => queueName(policy, level + 1);
  const job = follower.job(trace.job(tick));
  const ran = `pid ${trace.pid(job.id)} ran in ${name(trace.level(tick))}`;
  const scene = { trace, policy, rules, tick, job, ran, name };
  const freelyBoosted = withBoostsAtAnyTime(scene);
  const [rule, happened, expected] = freelyBoosted
    ? mistimedBoost(scene)
    : describe(scene, misstep);
  // After a boost that never came, the queues of a correct kernel are not the student's.
  const actual = trace.level(tick) > job.level ? freelyBoosted : null;
  return { rule, happened, expected, queues: queuesOf(actual ?? follower, trace, policy) };
}

function queuesOf(follower: Follower, trace: Trace, policy: Policy): QueueContents[] {
  return policy.names.map((name, level) => ({
    name,
    pids: follower.members(level).map((job) => trace.pid(job.id)),
  }));
}

/**
 * The queues before the tick if boosts could come at any time, provided that this explains all that
 * follows too. A kernel that never demotes is not taken for one that boosts all the time.
 */
function withBoostsAtAnyTime({ trace, rules, tick }: Scene): Follower | null {
  const ticks = trace.ticks.slice(0, tick + LOOK_AHEAD_TICKS);
  if (ticks.every(({ queue }) => queue === 1)) return null;
  const lastAlive = new Map(trace.pids.map((pid, job) => [pid, trace.last[job] ?? 0]));
  const ahead = new Trace(ticks, 0, lastAlive, trace.surroundings);
  const account = bestAccount(ahead, { ...rules, period: 'any' });
  return account?.reached === ahead.length ? replay(ahead, rules, account, tick) : null;
}

function mistimedBoost({ trace, policy, tick, job, ran, name }: Scene): Sentences {
  const { boostMs, tickMs } = policy;
  if (boostMs === null) {
    return ['boost', `${ran}, as if it had been boosted.`, 'This policy has no boost.'];
  }
  const period = boostMs / tickMs;
  const expected = `A boost to ${name(0)} every ${boostMs} ms, which is ${count(period, 'tick')}.`;
  const since = count(tick - lastRise(trace, tick), 'tick');
  return trace.level(tick) > job.level
    ? ['boost', `${ran} after ${since} with no sign of a boost.`, expected]
    : ['boost', `${ran}, as if boosted, but no boost was due.`, expected];
}

/** The last tick before this one at which the CPU went back to the top queue. */
function lastRise(trace: Trace, before: number): number {
  let tick = before - 1;
  while (tick > 0 && (trace.level(tick) >= trace.level(tick - 1) || trace.isFirst(tick))) tick--;
  return Math.max(tick, 0);
}

function describe(scene: Scene, misstep: Misstep): Sentences {
  const { policy, ran, name } = scene;
  switch (misstep.kind) {
    case 'no-such-queue': {
      const last = name(policy.names.length - 1);
      return ['queues', `${ran}, which does not exist.`, `A process in ${last} stays there.`];
    }
    case 'wrong-queue':
      return wrongQueue(scene);
    case 'cut-short':
      return cutShort(scene, misstep.other);
    case 'higher-waits':
      return higherWaits(scene, misstep.other);
    case 'not-in-front':
      return notInFront(scene, misstep.other);
  }
}

function wrongQueue({ trace, policy, tick, job, ran, name }: Scene): Sentences {
  const level = trace.level(tick);
  const pid = trace.pid(job.id);
  const expected = `The next tick of pid ${pid} in ${name(job.level)}.`;
  if (job.cause === 'boosted') return ['boost', `${ran}, although a boost was due.`, expected];
  if (job.cause === 'demoted' && level === job.level - 1) {
    const quantum = `its quantum of ${policy.quantaMs[level]} ms`;
    const neverLeaves = trace.ticks.every((other) => other.pid !== pid || other.queue <= level + 1);
    return trace.job(tick - 1) === job.id && !neverLeaves
      ? ['quantum', `${ran} for longer than ${quantum}.`, expected]
      : ['demotion', `${ran} again after it had used up ${quantum} there.`, expected];
  }
  if (level < job.level) {
    return ['boost', `${ran}, up from ${name(job.level)}, with no boost to explain it.`, expected];
  }
  return ['demotion', `${ran}, but it belonged in ${name(job.level)}.`, expected];
}

function cutShort({ trace, policy, job, ran, name }: Scene, other: Job): Sentences {
  const pid = trace.pid(other.id);
  const used = `${other.used * policy.tickMs} of its ${policy.quantaMs[other.level]} ms`;
  const where = `in ${name(other.level)}`;
  return [
    'quantum',
    other === job
      ? `${ran} after only ${used} ${where}.`
      : `${ran} when pid ${pid} had used only ${used} ${where}.`,
    `Another tick of pid ${pid} ${where}.`,
  ];
}

function higherWaits({ trace, tick, ran, name }: Scene, other: Job): Sentences {
  const pid = trace.pid(other.id);
  const expected = `A tick of pid ${pid} in ${name(other.level)}.`;
  const next = trace.nextOf(other.id, tick);
  if (other.cause === 'boosted' && next !== NOBODY && trace.level(next) > other.level) {
    const seen = `it next ran in ${name(trace.level(next))}`;
    return ['boost', `${ran}, and the boost had left pid ${pid} behind: ${seen}.`, expected];
  }
  return ['priority', `${ran} while pid ${pid} was waiting in ${name(other.level)}.`, expected];
}

function notInFront({ trace, rules, tick, job, ran, name }: Scene, other: Job): Sentences {
  const pid = trace.pid(other.id);
  const expected = `A tick of pid ${pid} in ${name(other.level)}.`;
  if (job.level < rules.quanta.length - 1) {
    return ['order', `${ran} although pid ${pid} was ahead of it there.`, expected];
  }
  const again = trace.job(tick - 1) === job.id ? 'for another quantum' : 'out of turn';
  return ['round-robin', `${ran} ${again} while pid ${pid} was waiting there.`, expected];
}
