/** What the Lab does to the rest of the window. */
import { signal } from '@preact/signals';
import { openRun, saveRun, type Opened } from '../../core/protocol/lab';
import { Recording } from '../../core/run/recording';
import type { RunSpec, Script } from '../../core/run/run-spec';
import { formatSavedRun } from '../../core/saved-run/saved-run';
import { call } from '../gateway';
import { boot } from '../state/machine';
import { announce } from '../state/messages';
import { showRecording, shown } from '../state/shown';
import { view } from '../state/view';

export const SECTIONS = ['Lessons', 'Policy', 'Workload', 'Metrics', 'Compare'] as const;
export type Section = (typeof SECTIONS)[number];

export const section = signal<Section>('Lessons');

export function showSection(wanted: Section): void {
  section.value = wanted;
  view.value = 'lab';
}

/** Reboots the live machine and turns to it. */
export async function watch(spec: RunSpec, script?: Script): Promise<void> {
  await boot(spec, script);
  view.value = 'run';
}

/** Shows a finished run with its console and queues. The live machine is not disturbed. */
export function inspect(recording: Recording): void {
  showRecording(recording);
  view.value = 'run';
}

export function announceSaved(path: string | null): void {
  if (path !== null) announce(`Saved to ${path}`);
}

export async function saveShownRun(): Promise<void> {
  if (!shown.value) throw new Error('There is no run to save yet.');
  announceSaved(await call(saveRun, formatSavedRun(shown.value.run)));
}

export async function readSavedRun(path: string | null = null): Promise<Opened<Recording> | null> {
  const file = await call(openRun, path);
  if (!file) return null;
  const { source, policy, events } = file.content;
  return { name: file.name, content: new Recording(source, policy, events) };
}

export async function openSavedRun(path: string | null = null): Promise<void> {
  const file = await readSavedRun(path);
  if (file) inspect(file.content);
}
