import type { JSX } from 'preact';
import { RunStack, type LabelledRun } from '../RunStack';
import { SideBySide } from './SideBySide';
import type { Pair } from './sides';

export const LETTERS = ['A', 'B'];

interface Props {
  runs: Pair<LabelledRun>;
  /** Where they first differ, in each run's own ticks. */
  marked: Pair<number> | undefined;
}

/** Two runs on one time axis, beside their figures. */
export function BothRuns({ runs, marked }: Props): JSX.Element {
  return (
    <div class="lab-columns compare">
      <RunStack
        runs={runs.map((run, index) => ({ ...run, label: `${LETTERS[index]}: ${run.label}` }))}
        marked={marked}
      />
      <SideBySide a={runs[0].recording} b={runs[1].recording} />
    </div>
  );
}
