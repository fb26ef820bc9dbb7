import { computed, signal } from '@preact/signals';
import * as protocol from '../../core/protocol/capture';
import {
  arrangeCaptures,
  toEntries,
  type Capture,
  type CaptureFile,
} from '../../core/report/captures';
import { call } from '../gateway';
import { draft, edit } from './draft-state';

const files = signal<CaptureFile[]>([]);
const entries = computed(() => draft.value.captures);
const urls = new Map<string, string>();

export const captures = computed(() => arrangeCaptures(entries.value, files.value));
export const unreadableCaptures = signal<string[]>([]);
/** What was deleted since the window opened, and from which place. The latest is last. */
export const deleted = signal<{ capture: Capture; index: number }[]>([]);

export function pictureUrl(file: string): string {
  return urls.get(file) ?? '';
}

export async function refreshCaptures(): Promise<void> {
  const listed = await call(protocol.listCaptures);
  for (const { file } of listed.files) {
    if (urls.has(file)) continue;
    const bytes = (await call(protocol.readCapture, file)) as Uint8Array<ArrayBuffer>;
    urls.set(file, URL.createObjectURL(new Blob([bytes], { type: 'image/png' })));
  }
  files.value = listed.files;
  unreadableCaptures.value = listed.unreadable;
}

function arrange(all: Capture[]): void {
  edit({ captures: toEntries(all) });
}

export function changeCapture(index: number, change: Partial<Capture>): void {
  arrange(captures.value.map((one, at) => (at === index ? { ...one, ...change } : one)));
}

export function moveCapture(from: number, to: number): void {
  const moved = captures.value[from];
  if (moved && captures.value[to])
    arrange(captures.value.toSpliced(from, 1).toSpliced(to, 0, moved));
}

export async function deleteCapture(capture: Capture, index: number): Promise<void> {
  await call(protocol.deleteCapture, capture.file);
  deleted.value = [...deleted.value, { capture, index }];
  files.value = files.value.filter(({ file }) => file !== capture.file);
}

export async function undoDelete(): Promise<void> {
  const last = deleted.value.at(-1);
  if (!last) return;
  await call(protocol.restoreCapture, last.capture.file);
  deleted.value = deleted.value.filter((item) => item !== last);
  arrange(captures.value.toSpliced(last.index, 0, last.capture));
  await refreshCaptures();
}
