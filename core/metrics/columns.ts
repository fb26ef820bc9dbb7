import type { Policy } from '../policy/policy';
import type { Figure } from './metrics';

export interface Column {
  label: string;
  /** Times are measured in ticks and shown in the policy's milliseconds. */
  unit: 'ms' | '%' | '';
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
