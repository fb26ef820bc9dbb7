import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { caveatsOf, compare, describeComparison } from '../../../core/lab/comparison';
import { Banner } from '../../shell/Banner';
import { attempt } from '../../state/messages';
import { RunStack, type LabelledRun } from '../RunStack';
import { Select } from '../Select';
import { ShellLine } from '../ShellLine';
import { workload } from '../workload/jobs';
import './compare.css';
import { SideBySide } from './SideBySide';
import { choose, chosen, obtainRuns, sides, type Pair } from './sides';

const LETTERS = ['A', 'B'];

const result = signal<{ runs: Pair<LabelledRun>; serial: number } | null>(null);
const running = signal(false);

async function runComparison(): Promise<void> {
  if (running.value) return;
  running.value = true;
  try {
    const runs = await obtainRuns();
    if (runs) result.value = { runs, serial: (result.value?.serial ?? 0) + 1 };
  } finally {
    running.value = false;
  }
}

export function Compare(): JSX.Element {
  const options = Object.fromEntries(
    Object.entries(sides.value).map(([key, { text }]) => [key, text]),
  );
  return (
    <>
      <div class="lab-actions compare-sides">
        {chosen.value.map((key, index) => (
          <label key={index}>
            <b>Run {LETTERS[index]}</b>
            <Select options={options} value={key} onChoose={(next) => choose(index, next)} />
          </label>
        ))}
        <button class="primary" onClick={() => attempt(runComparison)}>
          {running.value ? 'Running…' : 'Compare runs'}
        </button>
      </div>
      {result.value ? (
        <Result key={result.value.serial} runs={result.value.runs} />
      ) : (
        <div class="lab-empty">
          <p>
            Choose two runs to see them on one time axis, with the first tick where they differ.
          </p>
          <p class="muted">
            A policy is run on the bundled kernel. It repeats the jobs of the other side, or with
            two policies the line from Workload:
          </p>
          {workload.value.line ? (
            <ShellLine line={workload.value.line} />
          ) : (
            <p>{workload.value.problem}</p>
          )}
        </div>
      )}
    </>
  );
}

function Result({ runs }: { runs: Pair<LabelledRun> }): JSX.Element {
  const [{ recording: a }, { recording: b }] = runs;
  const comparison = useMemo(() => compare(a, b), [a, b]);
  return (
    <>
      <Banner tone="info">
        <b>{describeComparison(a, b, comparison)}</b> {caveatsOf(a, b).join(' ')}
      </Banner>
      <div class="lab-columns compare">
        <RunStack
          runs={runs.map((run, index) => ({ ...run, label: `${LETTERS[index]}: ${run.label}` }))}
          marked={comparison.difference?.tick}
        />
        <SideBySide a={a} b={b} />
      </div>
    </>
  );
}
