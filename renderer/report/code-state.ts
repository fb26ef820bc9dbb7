import { computed, signal } from '@preact/signals';
import { messageOf } from '../../core/input-error';
import { compareCode } from '../../core/protocol/report';
import { codeSourceOf, type CodeReading, type Material } from '../../core/report/material';
import { call } from '../gateway';
import { captures, unreadableCaptures } from './capture-state';
import { draft } from './draft-state';

export const codeSource = computed(() => codeSourceOf(draft.value, captures.value));
export const code = signal<CodeReading | null>(null);
export const comparing = signal(false);

export const material = computed((): Material => ({
  draft: draft.value,
  captures: captures.value,
  unreadable: unreadableCaptures.value,
  code: code.value,
}));

let latest = 0;

/** Reads the code again. An answer that a later question has overtaken is dropped. */
export async function refreshCode(): Promise<void> {
  const asked = ++latest;
  const source = codeSource.peek();
  comparing.value = true;
  const failed = (error: unknown): CodeReading => ({ problem: messageOf(error) });
  const reading = source && (await call(compareCode, source).catch(failed));
  if (asked !== latest) return;
  code.value = reading;
  comparing.value = false;
}
