/** The verdict on the recording that is shown. */
import { effect, signal } from '@preact/signals';
import { checkRecording } from '../../core/check/check-recording';
import type { Verdict } from '../../core/check/verdict';
import type { Recording } from '../../core/run/recording';
import { activity, shown } from '../state/shown';

const LEAST_PAUSE_MS = 100;
/** Hindsight can rename a finding, so a growing run is judged again, at a bounded cost. */
const PAUSE_PER_MS_OF_WORK = 20;

export const judged = signal<{ recording: Recording; verdict: Verdict } | null>(null);

export interface TestedBuild {
  verdict: Verdict;
  runs: { title: string; verdict: Verdict; recording: Recording }[];
}

/** A run that is shown for a thorough test carries the verdict of the whole test. */
export const thoroughResults = new WeakMap<Recording, TestedBuild>();

let notBefore = 0;
let timer: number | undefined;

function judge(): void {
  clearTimeout(timer);
  timer = undefined;
  const recording = shown.peek();
  if (!recording) return;
  const start = performance.now();
  const verdict = thoroughResults.get(recording)?.verdict ?? checkRecording(recording);
  const end = performance.now();
  notBefore = end + Math.max(LEAST_PAUSE_MS, (end - start) * PAUSE_PER_MS_OF_WORK);
  judged.value = { recording, verdict };
}

effect(() => {
  const recording = shown.value;
  if (recording?.source.origin !== 'log') void activity.value;
  if (recording !== judged.peek()?.recording) judge();
  else timer ??= window.setTimeout(judge, notBefore - performance.now());
});
