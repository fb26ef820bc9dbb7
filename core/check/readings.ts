import { BOOST_ORDERS, type Policy } from '../policy/policy';

/** The choices that the handout leaves open, as a report would state them. */
export const READINGS = {
  cuts: 'A boost cuts the running quantum short.',
  waits: 'A boost waits for the running quantum to end, and the boost clock keeps its beat.',
  'waits-and-restarts':
    'A boost waits for the running quantum to end, and the boost clock then starts again.',
  'waits-somehow': 'A boost waits for the running quantum to end.',
  'leaves-sleepers':
    'The boost leaves sleeping processes where they are. The handout says "all jobs", so ask ' +
    'whether your course accepts that.',
  'before-charge':
    'The boost comes before the tick is charged, so the running process pays for that tick in ' +
    'the top queue.',
  'between-quanta':
    'Every boost fell at the end of a quantum, so it may cut a quantum or wait for one.',
  preempts: 'A process in a higher queue takes the CPU in the middle of a quantum.',
  finishes: 'The running quantum is finished before a process in a higher queue gets the CPU.',
  'waker-resumes':
    'A process that wakes is at the front of its queue, and takes the CPU from another in that ' +
    'queue in the middle of a quantum.',
  keep: 'A process that sleeps keeps the rest of its quantum.',
  fresh: 'A process that sleeps wakes with a fresh quantum.',
  shortened: 'A turn that ends in a sleep counts as one tick of the quantum.',
  'counted-as-used': 'A process that sleeps is moved down as if it had used its quantum.',
  'prints-ahead':
    'The line is printed before the switch, so a job that is still named sh then gets none for ' +
    'its first turn.',
  'lower-start': 'A process used ticks under the name sh, so its first line is in a lower queue.',
  hidden: 'Some ticks left no line, as when the shell or init runs.',
  'running-total': 'Each line shows the time used so far, not the length of a tick.',
  quantum: 'Each line stands for a quantum, not for a tick.',
} as const;
export type Reading = keyof typeof READINGS;

const ORDER_NAMES = {
  'highest-first': 'highest queue first',
  'lowest-first': 'lowest queue first',
  pid: 'by pid',
};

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
