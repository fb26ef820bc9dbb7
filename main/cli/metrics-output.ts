import { inUnit } from '../../core/metrics/columns';
import type { Figure, RunMetrics } from '../../core/metrics/metrics';
import { metricsNote, metricsTable } from '../../core/metrics/table';

const PRINTED_FIGURES = [
  'arrival',
  'response',
  'turnaround',
  'waiting',
] as const satisfies Figure[];

/** The `jobs` of `run --json --metrics`. A figure that a job does not have is `null`. */
export function jobsJson({ jobs, policy }: RunMetrics): object[] {
  return jobs.map((job) => ({
    pid: job.pid,
    name: job.name,
    ...Object.fromEntries(
      PRINTED_FIGURES.map((figure) => [`${figure}Ms`, inUnit(job[figure], 'ms', policy)]),
    ),
  }));
}

/** The same figures in columns, with their note. */
export function metricsText(metrics: RunMetrics): string {
  const { header, rows } = metricsTable(metrics, PRINTED_FIGURES);
  if (rows.length === 0) return 'No job ran, so there is nothing to measure.';
  const lines = [header, ...rows];
  const nameWidth = lines.reduce((widest, [name = '']) => Math.max(widest, name.length), 0);
  const padded = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(nameWidth) : cell.padStart(header[column]?.length ?? 0);
  return [...lines.map((cells) => cells.map(padded).join('  ')), metricsNote(metrics)].join('\n');
}
