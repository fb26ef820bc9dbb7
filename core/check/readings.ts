import type { Style } from '../log/dialect';
import { BOOST_ORDERS, type Policy } from '../policy/policy';
import type { Job } from './solver/follower';
import { replay, type Account, type Rules } from './solver/account';
import type { Trace } from './solver/trace';

/** The choices that the handout leaves open, as a report would state them. */
export const READINGS = {
  cuts: 'A boost cuts the running quantum short.',
  waits: 'A boost waits for the running quantum to end, and the boost clock keeps its beat.',
  'waits-and-restarts':
    'A boost waits for the running quantum to end, and the boost clock then starts again.',
  'before-charge':
    'The boost comes before the tick is charged, so the running process pays for that tick in ' +
    'the top queue.',
  'between-quanta':
    'Every boost fell at the end of a quantum, so it may cut a quantum or wait for one.',
  preempts: 'A process in a higher queue takes the CPU in the middle of a quantum.',
  finishes: 'The running quantum is finished before a process in a higher queue gets the CPU.',
  keep: 'A process that sleeps keeps the rest of its quantum.',
  fresh: 'A process that sleeps wakes with a fresh quantum.',
  'lower-start': 'A process used ticks under the name sh, so its first line is in a lower queue.',
  hidden: 'Some ticks left no line, as when the shell or init runs.',
  'running-total': 'Each line shows the time used so far, not the length of a tick.',
  quantum: 'Each line stands for a quantum, not for a tick.',
} as const;

const ORDER_NAMES = {
  'highest-first': 'highest queue first',
  'lowest-first': 'lowest queue first',
  pid: 'by pid',
};

export function styleReadings(style: Style): string[] {
  return style === 'tick' ? [] : [READINGS[style]];
}

/** A process as a boost found it. */
export interface Boosted {
  pid: number;
  level: number;
}

/** Learns, boost by boost, which of the known orders a kernel keeps to. */
export class BoostOrders {
  private possible: Policy['boostOrder'][] = [...BOOST_ORDERS];

  /** `before` is in queue order, highest queue first. `after` lists pids as they then came. */
  add(before: readonly Boosted[], after: readonly number[]): void {
    const rank = ({ level }: Boosted): number => (level === 0 ? -Infinity : -level);
    const orders = {
      'highest-first': before,
      'lowest-first': before.toSorted((a, b) => (a.level === b.level ? 0 : rank(a) - rank(b))),
      pid: before.toSorted((a, b) => a.pid - b.pid),
    };
    const known = after.filter((pid) => before.some((process) => process.pid === pid));
    this.possible = this.possible.filter((order) =>
      orders[order]
        .filter(({ pid }) => known.includes(pid))
        .every(({ pid }, place) => pid === known[place]),
    );
  }

  /** Nothing while every order still fits. */
  get readings(): string[] {
    if (this.possible.length === BOOST_ORDERS.length) return [];
    const names = this.possible.map((order) => ORDER_NAMES[order]);
    const order = names.join(' or, equally, ') || 'one of the kernel’s own';
    return [`The order after a boost is ${order}.`];
  }
}

const TICKS_STUDIED = 5000;

/** The readings that an account of a whole trace relies on. */
export function readingsOf(trace: Trace, rules: Rules, account: Account): string[] {
  const readings = new Set<keyof typeof READINGS>();
  const orders = new BoostOrders();
  const { timing } = account;
  replay(trace, rules, account, TICKS_STUDIED, (follower, { gap }) => {
    if (timing !== 'cuts' || follower.running?.loose === false) readings.add(timing);
    const boosted = ({ id, level }: Job): Boosted => ({ pid: trace.pid(id), level });
    const before = rules.quanta.flatMap((_, level) => follower.members(level).map(boosted));
    orders.add(before, topRound(trace, gap, rules));
  });
  if (readings.size === 0 && account.boost.count > 0) readings.add('between-quanta');
  if (account.boost.hidden > 0 && !rules.perQuantum) readings.add('hidden');
  for (const first of trace.first) {
    if (trace.level(first) > 0) readings.add('lower-start');
    if (interrupts(trace, first, rules)) readings.add('preempts');
  }
  return [...orders.readings, ...[...readings].map((reading) => READINGS[reading])];
}

/** The pids in the order of their first turns in the top queue after a boost. */
function topRound(trace: Trace, gap: number, { period }: Rules): number[] {
  const pids = new Set<number>();
  const end = gap + (typeof period === 'number' ? period : 0);
  for (let tick = gap; tick < end && trace.level(tick) === 0; tick++) {
    pids.add(trace.pid(trace.job(tick)));
  }
  return [...pids];
}

/** Whether a newcomer's first tick splits another job's quantum in two. */
function interrupts(trace: Trace, first: number, { quanta }: Rules): boolean {
  const level = trace.level(first - 1);
  const resumes = trace.level(trace.next(first - 1)) === level;
  return trace.level(first) < level && level < quanta.length - 1 && resumes;
}
