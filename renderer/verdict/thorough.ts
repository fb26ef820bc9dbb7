import { signal } from '@preact/signals';
import { cancelCheck, runThoroughTest, thoroughProgress } from '../../core/protocol/check';
import { Recording } from '../../core/run/recording';
import { call, listen } from '../gateway';
import { afterChanges } from '../state/changes';
import { onCommand } from '../state/commands';
import { spec } from '../state/machine';
import { showRecording } from '../state/shown';
import { view } from '../state/view';
import { thoroughResults } from './verdict';

/** What the thorough test is doing, or null when none runs. */
export const thoroughStep = signal<string | null>(null);

export function testThoroughly(): Promise<void> {
  return afterChanges(testKernelInUse);
}

/** Shows the first run that went wrong, or else the last, which is the handout's test. */
async function testKernelInUse(): Promise<void> {
  if (thoroughStep.value !== null) return;
  const tested = spec.value;
  view.value = 'run';
  thoroughStep.value = 'Booting';
  try {
    const result = await call(runThoroughTest, tested);
    if (!result) return;
    const runs = result.trials.map(({ title, run, verdict }) => {
      const label = `${run.source.label}: ${title}`;
      return {
        title,
        verdict,
        recording: new Recording({ ...run.source, label }, run.policy, run.events),
      };
    });
    for (const { recording } of runs)
      thoroughResults.set(recording, { verdict: result.verdict, runs });
    const wrong =
      runs.find(({ title }) => title === result.verdict.finding?.workload) ??
      runs.find(({ verdict }) => verdict.crashed || verdict.isDoubted);
    showRecording((wrong ?? runs.at(-1))?.recording ?? null);
  } finally {
    thoroughStep.value = null;
  }
}

export function cancelThoroughTest(): Promise<void> {
  return call(cancelCheck, 'thorough');
}

listen(thoroughProgress, (step) => {
  if (thoroughStep.value !== null) thoroughStep.value = step;
});
onCommand('test-thoroughly', testThoroughly);
