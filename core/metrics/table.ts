import { queueName } from '../policy/policy';
import { toCsv } from '../text/csv';
import { COLUMNS, formatValue, headingOf, inUnit } from './columns';
import { FIGURES, type Figure, type Figures, type RunMetrics } from './metrics';

/** Text ready to print. The first cell of a row names the job, and the last row is the average. */
export interface MetricsTable {
  header: string[];
  rows: string[][];
}

/** Few enough to fit a printed page. */
export const MAIN_FIGURES: readonly Figure[] = [
  'response',
  'turnaround',
  'waiting',
  'cpu',
  'share',
  'lastTick',
  'switches',
];

export function jobLabel({ name, pid }: { name: string; pid: number }): string {
  return `${name} ${pid}`;
}

export function metricsTable(metrics: RunMetrics, figures = MAIN_FIGURES): MetricsTable {
  return {
    header: ['Process', ...figures.map((figure) => headingOf(COLUMNS[figure]))],
    rows: rowsOf(metrics, (row) =>
      figures.map((figure) => formatValue(row[figure], COLUMNS[figure].unit, metrics.policy)),
    ),
  };
}

/** The time that each job ran, or waited, in each queue. */
export function queueTable(
  metrics: RunMetrics,
  part: 'running' | 'waiting' = 'running',
): MetricsTable {
  return {
    header: ['Process', ...queueNames(metrics).map((name) => `${name} (ms)`)],
    rows: rowsOf(metrics, (row) =>
      row.queues.map((queue) => formatValue(queue[part], 'ms', metrics.policy)),
    ),
  };
}

/** What a reader must know about the precision of these figures. */
export function metricsNote({ evidence, partial }: RunMetrics): string {
  const precision = {
    events: `The kernel reported every switch. A dash marks what has not happened, such as an exit.`,
    samples: `This kernel was watched from outside, so an arrival or a wake-up can be seen up to a tick late. A dash marks what was not seen.`,
    lines: `A log shows only the ticks that were charged. A dash marks what it cannot show, such as when a job arrived.`,
  }[evidence];
  return partial
    ? `The start of this run was dropped, and is not counted. ${precision}`
    : precision;
}

/** Every figure, with an empty cell where the run does not show one. */
export function metricsCsv(metrics: RunMetrics): string {
  const cell = (value: number | null, unit: 'ms' | '%' | ''): number | string => {
    const scaled = inUnit(value, unit, metrics.policy);
    return scaled === null ? '' : Number(scaled.toFixed(2));
  };
  const cells = (row: Figures): (number | string)[] => [
    ...FIGURES.map((figure) => cell(row[figure], COLUMNS[figure].unit)),
    ...row.queues.flatMap(({ running, waiting }) => [cell(running, 'ms'), cell(waiting, 'ms')]),
  ];
  return toCsv([
    [
      'Process',
      'PID',
      ...FIGURES.map((figure) => headingOf(COLUMNS[figure])),
      ...queueNames(metrics).flatMap((name) => [
        `Running in ${name} (ms)`,
        `Waiting in ${name} (ms)`,
      ]),
    ],
    ...metrics.jobs.map((job) => [job.name, job.pid, ...cells(job)]),
    ['Average', '', ...cells(metrics.average)],
  ]);
}

export function queueNames({ policy, average }: RunMetrics): string[] {
  return average.queues.map(({ queue }) => queueName(policy, queue));
}

function rowsOf(metrics: RunMetrics, cells: (row: Figures) => string[]): string[][] {
  if (metrics.jobs.length === 0) return [];
  return [
    ...metrics.jobs.map((job) => [jobLabel(job), ...cells(job)]),
    ['Average', ...cells(metrics.average)],
  ];
}
