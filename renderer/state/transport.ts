/** Moving through time: forwards on the real machine, backwards in its recording. */
import { batch, computed } from '@preact/signals';
import { firstIndexWhere } from '../../core/sorted';
import { control, died, status } from './machine';
import { cursor, forgetPlace, live, opened, revision, selection, shown } from './shown';

/** Whether the panes show a machine that can still move. */
export const machineShown = computed(() => {
  void revision.value;
  return !opened.value && !died.value && live.value !== null && !live.value.failure;
});

/** The earlier time that the slider and the queues show, or null for the present. */
export const pastMoment = computed(() => {
  const { hasJobs, paused } = status.value;
  // A click in the console must not freeze the queues of a run that is going on.
  const isPlaying = machineShown.value && hasJobs && !paused;
  return (isPlaying ? null : selection.value?.slice?.start) ?? cursor.value;
});

export function togglePause(): void {
  if (!machineShown.value) return;
  if (status.value.paused) batch(forgetPlace);
  control({ type: status.value.paused ? 'resume' : 'pause' });
}

/** Shows the moment `at`. At or past the end, that is the present. */
export function scrubTo(at: number): void {
  const isPast = at < (shown.value?.schedule.end ?? 0);
  if (isPast && machineShown.value && !status.value.paused) control({ type: 'pause' });
  batch(() => {
    selection.value = null;
    cursor.value = isPast ? at : null;
  });
}

export function stepTick(): void {
  if (cursor.value !== null) scrubTo(Math.floor(cursor.value) + 1);
  else moveMachine('step');
}

export function stepToDecision(): void {
  const at = cursor.value;
  if (at === null) return moveMachine('step-to-decision');
  const slices = shown.value?.schedule.slices ?? [];
  scrubTo(slices[firstIndexWhere(slices, ({ start }) => start > at)]?.start ?? Infinity);
}

export function stopJobs(): void {
  if (!machineShown.value) return;
  batch(forgetPlace);
  control({ type: 'stop-jobs' });
  control({ type: 'resume' });
}

function moveMachine(type: 'step' | 'step-to-decision'): void {
  if (!machineShown.value) return;
  selection.value = null;
  control({ type });
}
