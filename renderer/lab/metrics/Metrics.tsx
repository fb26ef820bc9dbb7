import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { policyLabel } from '../../../core/lab/presets';
import { measure, type RunMetrics } from '../../../core/metrics/metrics';
import { metricsCsv, metricsNote, metricsTable, queueTable } from '../../../core/metrics/table';
import { saveMetricsCsv } from '../../../core/protocol/lab';
import type { Recording } from '../../../core/run/recording';
import { call } from '../../gateway';
import { Icon } from '../../shell/Icon';
import { Pane } from '../../shell/Pane';
import { ProcessChip } from '../../shell/ProcessChip';
import { runHandoutTest } from '../../state/machine';
import { attempt } from '../../state/messages';
import { activity, shown } from '../../state/shown';
import { announceSaved } from '../actions';
import { Scroller } from '../Scroller';
import { FigureChart, QueueChart, queuePart } from './Charts';
import './metrics.css';

const MAX_ROWS = 200;
const MAX_CHARTED = 12;
/** Measuring reads the whole log, so a running machine is measured only this often. */
const REFRESH_MS = 300;

const byQueue = signal(false);

export function Metrics(): JSX.Element {
  const metrics = useMetrics();
  if (!metrics?.jobs.length) {
    return (
      <div class="lab-empty">
        <p>No job has run yet. Start one, and its figures appear here as it runs.</p>
        <button class="primary" onClick={() => attempt(runHandoutTest)}>
          <Icon name="play" />
          Measure the handout’s test
        </button>
      </div>
    );
  }
  const latest = (count: number): RunMetrics => ({ ...metrics, jobs: metrics.jobs.slice(-count) });
  const exportCsv = async (): Promise<void> =>
    announceSaved(await call(saveMetricsCsv, metricsCsv(metrics)));
  return (
    <div class="metrics">
      <Pane
        name="Figures"
        tools={
          <>
            <span class="metrics-policy muted">Policy: {policyLabel(metrics.policy)}</span>
            <button
              class="quiet"
              aria-pressed={byQueue.value}
              onClick={() => (byQueue.value = !byQueue.value)}
            >
              By queue
            </button>
            <button class="quiet" onClick={() => attempt(exportCsv)}>
              Export CSV…
            </button>
          </>
        }
      >
        <Scroller label="Table of figures">
          <Table metrics={latest(MAX_ROWS)} />
        </Scroller>
        <p class="metrics-note muted">
          {byQueue.value && `Time spent ${queuePart.value}. `}
          {metricsNote(metrics)}
          {metrics.jobs.length > MAX_CHARTED &&
            ` The charts show the last ${MAX_CHARTED} jobs and the table up to ${MAX_ROWS}. The average and the CSV cover all ${metrics.jobs.length}.`}
        </p>
      </Pane>
      <FigureChart metrics={latest(MAX_CHARTED)} />
      <QueueChart metrics={latest(MAX_CHARTED)} />
    </div>
  );
}

function Table({ metrics }: { metrics: RunMetrics }): JSX.Element {
  const { header, rows } = byQueue.value
    ? queueTable(metrics, queuePart.value)
    : metricsTable(metrics);
  return (
    <table class="figures">
      <thead>
        <tr>
          {header.map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells], index) => {
          const job = metrics.jobs[index];
          return (
            <tr key={index} class={job ? undefined : 'average'}>
              <th scope="row">{job ? <ProcessChip name={job.name} pid={job.pid} /> : name}</th>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function useMetrics(): RunMetrics | null {
  const recording = shown.value;
  const take = (of: Recording | null): RunMetrics | null => of && measure(of);
  const [metrics, setMetrics] = useState(() => take(recording));
  useEffect(() => {
    let measuredAt = -1;
    function refresh(): void {
      if (measuredAt !== activity.peek()) setMetrics(take(recording));
      measuredAt = activity.peek();
    }
    refresh();
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  }, [recording]);
  return metrics;
}
