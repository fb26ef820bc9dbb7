import { summaryWithRun, type Verdict } from '../check/verdict';
import { measure } from '../metrics/metrics';
import {
  metricsNote,
  metricsTable,
  queueTable,
  wholeTickTable,
  type MetricsTable,
} from '../metrics/table';
import { HISTORY_TOPIC } from '../run/history';
import type { Recording } from '../run/recording';
import type { RunSummary } from './run-summary';
import { MAX_SUMMARY_SLICES } from './draft';

const MAX_COMMANDS = 20;
const MAX_JOB_ROWS = 64;
/** The shell's brief turns are too thin to print, and would add rows that look empty. */
const NEGLIGIBLE_TICKS = 0.5;

/** What Part 3 needs of a run, or `null` if no job has run yet. */
export function summariseRun(recording: Recording, verdict: Verdict): RunSummary | null {
  const metrics = measure(recording);
  const { schedule, source, policy, origin } = recording;
  const jobs = new Set(metrics.jobs.map(({ pid }) => pid));
  const slices = schedule.slices
    .filter(({ start, end }) => end > origin && end > start)
    .filter(({ pid, start, end }) => jobs.has(pid) || end - start >= NEGLIGIBLE_TICKS)
    .map(({ pid, queue, start, end }) => ({
      pid,
      name: schedule.nameOf(pid),
      queue,
      start: Math.max(0, start - origin),
      end: end - origin,
    }));
  const kept = slices.slice(0, MAX_SUMMARY_SLICES);
  const [first, last] = [kept[0], kept.at(-1)];
  if (!first || !last || jobs.size === 0) return null;

  const { outcome, finding, readings, notes, rules } = verdict;
  return {
    source,
    policy,
    commands: recording.commands
      .map(({ line }) => line)
      .filter((line) => line.trim())
      .slice(0, MAX_COMMANDS),
    slices: kept,
    colours: Object.fromEntries(kept.map(({ pid }) => [pid, recording.colourOf(pid)])),
    boosts: schedule.boosts
      .map((at) => at - origin)
      .filter((at) => at > first.start && at <= last.end)
      .slice(0, MAX_SUMMARY_SLICES),
    end: slices.at(-1)?.end ?? last.end,
    metrics: [
      printed(wholeTickTable(metrics), metricsNote({ ...metrics, basis: 'ticks' })),
      printed(metricsTable(metrics), metricsNote(metrics)),
      printed(queueTable(metrics), 'The exact time that each process ran in each queue.'),
    ].filter(({ rows }) => rows.some(([, ...cells]) => cells.some((cell) => /\d/.test(cell)))),
    verdict: {
      outcome: outcome === 'unreadable' ? 'inconclusive' : outcome,
      sentences: [
        summaryWithRun(verdict),
        finding ? `Expected: ${finding.expected}` : '',
        readings.join(' '),
        notes.join(' '),
        recording.notices.get(HISTORY_TOPIC) ?? '',
      ].filter(Boolean),
      rules: {
        head: ['Rule', 'Result', 'What it demands'],
        rows: rules.map(({ rule, status, statement }) => [rule, status, statement]),
      },
    },
  };
}

function printed({ header, rows }: MetricsTable, note: string): RunSummary['metrics'][number] {
  const jobs = rows.length - 1;
  if (jobs <= MAX_JOB_ROWS) return { head: header, rows, note };
  return {
    head: header,
    rows: [...rows.slice(0, MAX_JOB_ROWS), ...rows.slice(-1)],
    note: `${note} The first ${MAX_JOB_ROWS} processes are listed, and the average is of all ${jobs}.`,
  };
}
