import type { Policy } from '../policy/policy';
import type { Basis, Figure } from './metrics';

export interface Column {
  label: string;
  /** Times are measured in ticks and shown in the policy's milliseconds. */
  unit: 'ms' | '%' | '';
  /** Of the exact figure. */
  meaning: string;
}

export const COLUMNS: Record<Figure, Column> = {
  arrival: {
    label: 'Arrival',
    unit: 'ms',
    meaning: 'When the job was created, counted from the tick before the first command.',
  },
  response: {
    label: 'Response',
    unit: 'ms',
    meaning: 'From arrival to its first turn on the CPU.',
  },
  turnaround: { label: 'Turnaround', unit: 'ms', meaning: 'From arrival to exit.' },
  waiting: {
    label: 'Waiting',
    unit: 'ms',
    meaning: 'Time spent runnable while another process ran. Sleep does not count.',
  },
  longestWait: { label: 'Longest wait', unit: 'ms', meaning: 'Its longest unbroken wait.' },
  wakeDelay: {
    label: 'Wait after waking',
    unit: 'ms',
    meaning: 'The mean time from the end of a sleep to its next turn.',
  },
  cpu: { label: 'CPU time', unit: 'ms', meaning: 'Time it really ran, parts of ticks included.' },
  share: {
    label: 'CPU share',
    unit: '%',
    meaning: 'Its CPU time over the time in which any job was alive.',
  },
  charged: { label: 'Ticks charged', unit: '', meaning: 'Timer interrupts that found it running.' },
  lastTick: {
    label: 'Last tick',
    unit: '',
    meaning: 'The last tick it was charged, where tick 1 is the first after the first command.',
  },
  switches: {
    label: 'Context switches',
    unit: '',
    meaning: 'Times the CPU was handed to it, from another process or from idle.',
  },
};

const WHOLE_TICK_MEANINGS: Partial<Record<Figure, string>> = {
  arrival: 'The start of the tick in which it was created. Jobs typed on one line arrive together.',
  response: 'From arrival to the start of its first charged tick.',
  turnaround: 'From arrival to the end of its last charged tick.',
  waiting: 'Turnaround, less the ticks that it was charged or slept through.',
  longestWait: 'The most ticks in a row that it waited.',
  wakeDelay: 'The mean wait between a tick that it slept through and its next charged tick.',
  cpu: 'The ticks that it was charged, each counted whole.',
  share: 'Its charged ticks over the ticks in which any job was under way.',
  switches: 'Charged ticks that did not directly follow one of its own.',
};

export function meaningOf(figure: Figure, basis: Basis): string {
  return (basis === 'ticks' ? WHOLE_TICK_MEANINGS[figure] : undefined) ?? COLUMNS[figure].meaning;
}

/** The figures whose value depends on the basis. The others count ticks anyway. */
export function dependsOnBasis(figure: Figure): boolean {
  return figure in WHOLE_TICK_MEANINGS;
}

/** For a whole-tick column that stands near exact ones: “Whole-tick turnaround (ms)”. */
export function wholeTickHeading(heading: string): string {
  return `Whole-tick ${heading.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`;
}

export function headingOf({ label, unit }: Pick<Column, 'label' | 'unit'>): string {
  return unit ? `${label} (${unit})` : label;
}

/** A measured value in its column's unit. */
export function inUnit(value: number | null, unit: Column['unit'], policy: Policy): number | null {
  if (value === null) return null;
  return value * { ms: policy.tickMs, '%': 100, '': 1 }[unit];
}

const NOT_SHOWN = '–';

/** For people: whole milliseconds unless the tick is so short that tenths matter. */
export function formatValue(value: number | null, unit: Column['unit'], policy: Policy): string {
  const scaled = inUnit(value, unit, policy);
  if (scaled === null) return NOT_SHOWN;
  if (unit === '') return String(Number(scaled.toFixed(1)));
  return scaled.toFixed(unit === 'ms' && policy.tickMs >= 100 ? 0 : 1);
}
