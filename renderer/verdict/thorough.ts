import { signal } from '@preact/signals';
import { isFinal } from '../../core/check/thorough';
import { cancelCheck, runThoroughTest, thoroughProgress } from '../../core/protocol/check';
import { call, listen } from '../gateway';
import { onCommand } from '../state/commands';
import { record, spec } from '../state/machine';
import { showRecording } from '../state/shown';
import { view } from '../state/view';
import { thoroughResults } from './verdict';

/** What the thorough test is doing, or null when none runs. */
export const thoroughStep = signal<string | null>(null);

/** Shows the trial that found a fault, or else the first. Runs repeat exactly, so it is played again. */
export async function testThoroughly(): Promise<void> {
  if (thoroughStep.value !== null) return;
  const tested = spec.value;
  view.value = 'run';
  thoroughStep.value = 'Booting';
  try {
    const result = await call(runThoroughTest, tested);
    const trial = result?.trials.at(isFinal(result.verdict) ? -1 : 0);
    if (!result || !trial) return;
    const recording = await record({ ...tested, policy: trial.policy }, trial.script);
    thoroughResults.set(recording, result);
    showRecording(recording);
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
