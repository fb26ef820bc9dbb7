/** Keeps the draft in step with the machine: its kernel, its policy, and the run for Part 3. */
import { computed, effect, untracked } from '@preact/signals';
import { checkRecording } from '../../core/check/check-recording';
import { InputError } from '../../core/input-error';
import { summariseRun } from '../../core/report/summarise';
import type { Recording } from '../../core/run/recording';
import type { Source } from '../../core/run/run-spec';
import { status } from '../state/machine';
import { attempt } from '../state/messages';
import { live, shown } from '../state/shown';
import { thoroughResults } from '../verdict/verdict';
import { draft, draftOpened, edit } from './draft-state';

/** The recording that Part 3 was taken from, which may still be growing. */
let chosen: Recording | null = null;

function take(recording: Recording | null): boolean {
  if (!recording) return false;
  const verdict = thoroughResults.get(recording)?.verdict ?? checkRecording(recording);
  const run = summariseRun(recording, verdict);
  if (!run) return false;
  chosen = recording;
  edit({ run, policy: run.policy });
  return true;
}

export function chooseShownRun(): void {
  if (!take(shown.peek())) throw new InputError('No job has run yet. Run the test first.');
  edit({ keepRun: true });
}

/** Part 3 goes with the latest capture, unless the user has chosen to keep another run. */
export function followCapture(recording: Recording | null): void {
  const { keepRun, kernel } = draft.peek();
  edit({ kernel: live.peek()?.source ?? kernel });
  if (!keepRun || recording === chosen) take(recording);
}

/** Gives Part 3 a run if it has none, or the rest of the one that it has. */
export function catchUpWithRun(): void {
  if (!draft.peek().run) take(shown.peek());
  else if (chosen === live.peek()) take(chosen);
}

const hasJobs = computed(() => status.value.hasJobs);
let firstBoot: Source | undefined;

void draftOpened.then(() => {
  effect(() => {
    const recording = live.value;
    firstBoot ??= recording?.source;
    // The machine that the app starts by itself must not replace what the user worked with last.
    if (!recording || recording.source === firstBoot) return;
    edit({ kernel: recording.source, policy: recording.policy });
  });
  effect(() => {
    if (hasJobs.value || !chosen || chosen !== live.peek()) return;
    untracked(() => void attempt(() => take(chosen)));
  });
});
