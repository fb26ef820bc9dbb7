/** The recording that the panes show, and the user's place in it. */
import { batch, computed, signal } from '@preact/signals';
import type { Recording } from '../../core/run/recording';
import type { Slice } from '../../core/schedule/schedule';

/** The running machine's recording. It grows in place, and `revision` says when. */
export const live = signal<Recording | null>(null);
/** A log or a saved run that is shown instead of the live one. */
export const opened = signal<Recording | null>(null);
export const shown = computed(() => opened.value ?? live.value);
/** Changes whenever the live recording grows. */
export const revision = signal(0);
/** Changes only when something ran or was printed, and so not while the machine idles. */
export const activity = signal(0);

/** The time to which the user has scrubbed back, or null for the present. */
export const cursor = signal<number | null>(null);

export interface Selection {
  slice: Slice | undefined;
  /** Console lines, counted from 0. */
  lines: number[];
  at: number;
}

export const selection = signal<Selection | null>(null);

export function forgetPlace(): void {
  cursor.value = null;
  selection.value = null;
}

/** Shows a recording in place of the live machine, or with null goes back to it. */
export function showRecording(recording: Recording | null): void {
  batch(() => {
    opened.value = recording;
    forgetPlace();
  });
}

/** Chooses a bar, and with it the lines that were printed for it. */
export function selectSlice(slice: Slice): void {
  const transcript = shown.value?.transcript;
  if (!transcript) return;
  const first = transcript.countUntil(slice.start);
  const length = transcript.countUntil(slice.end) - first;
  const lines = Array.from({ length }, (_, index) => first + index);
  select({ slice, lines: lines.filter((line) => transcript.lines[line]?.text), at: slice.start });
}

/** Chooses a console line, counted from 1, and with it the bar during which it was printed. */
export function selectLine(lineNumber: number): void {
  const line = shown.value?.transcript.lines[lineNumber - 1];
  if (!line) return;
  const slice = shown.value?.schedule.sliceUntil(line.at);
  select({ slice, lines: [lineNumber - 1], at: line.at });
}

function select(chosen: Selection): void {
  batch(() => {
    if (cursor.value !== null && chosen.at > cursor.value) cursor.value = null;
    selection.value = chosen;
  });
}
