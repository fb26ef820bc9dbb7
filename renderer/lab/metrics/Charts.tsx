import { useSignal, type Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { COLUMNS, formatValue, headingOf, inUnit, meaningOf } from '../../../core/metrics/columns';
import { FIGURES, type Figure, type RunMetrics } from '../../../core/metrics/metrics';
import { jobLabel, queueNames } from '../../../core/metrics/table';
import type { Recording } from '../../../core/run/recording';
import { Pane } from '../../ui/Pane';
import { Select } from '../../ui/Select';
import { BarChart, type Row } from './BarChart';

const AVERAGE_COLOUR = '#a3aec0';
const FIGURE_TEXT = Object.fromEntries(FIGURES.map((it) => [it, headingOf(COLUMNS[it])]));
const PART_TEXT = { running: 'Running (ms)', waiting: 'Waiting (ms)' };

export type QueuePart = keyof typeof PART_TEXT;

export interface Measured {
  metrics: RunMetrics;
  recording: Recording;
}

export function FigureChart({ metrics, recording }: Measured): JSX.Element {
  const chosenFigure = useSignal<Figure | null>(null);
  const figure = chosenFigure.value ?? (metrics.average.turnaround === null ? 'cpu' : 'turnaround');
  const { unit } = COLUMNS[figure];
  const row = (name: string, value: number | null, colour: string): Row => ({
    name,
    bars: [
      {
        value: inUnit(value, unit, metrics.policy) ?? 0,
        text: formatValue(value, unit, metrics.policy),
        colour,
      },
    ],
  });
  return (
    <Pane
      name="By process"
      tools={
        <Select<Figure>
          label="Figure to chart"
          options={FIGURE_TEXT}
          value={figure}
          onChoose={(chosen) => (chosenFigure.value = chosen)}
        />
      }
    >
      <BarChart
        label={`${headingOf(COLUMNS[figure])} of each process`}
        rows={[
          ...metrics.jobs.map((job) =>
            row(jobLabel(job), job[figure], recording.colourOf(job.pid)),
          ),
          row('Average', metrics.average[figure], AVERAGE_COLOUR),
        ]}
      />
      <p class="metrics-note muted">{meaningOf(figure, metrics.basis)}</p>
    </Pane>
  );
}

export function QueueChart({
  metrics,
  recording,
  queuePart,
}: Measured & { queuePart: Signal<QueuePart> }): JSX.Element {
  const part = queuePart.value;
  return (
    <Pane
      name="Time in each queue"
      tools={
        <Select
          label="Time to chart"
          options={PART_TEXT}
          value={part}
          onChoose={(chosen) => (queuePart.value = chosen)}
        />
      }
    >
      <BarChart
        label={`${PART_TEXT[part]} in each queue, for ${metrics.jobs.map(jobLabel).join(', ')}`}
        rows={queueNames(metrics).map((name, index) => ({
          name,
          bars: metrics.jobs.map(({ pid, queues }) => ({
            value: inUnit(queues[index]?.[part] ?? null, 'ms', metrics.policy) || null,
            text: String(pid),
            colour: recording.colourOf(pid),
          })),
        }))}
      />
    </Pane>
  );
}
