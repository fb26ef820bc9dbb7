/** Opening, pasting and dropping logs. */
import { logRecording } from '../../core/check/solver/log-recording';
import { cleanLog } from '../../core/log/clean';
import { findTickLines } from '../../core/log/tick-line';
import type { Policy } from '../../core/policy/policy';
import { chooseLog, MAX_SHOWN_LOG_BYTES, readLogAt, type LogFile } from '../../core/protocol/check';
import { readClipboard } from '../../core/protocol/desktop';
import { call } from '../gateway';
import { onCommand } from '../state/commands';
import { spec } from '../state/machine';
import { attempt } from '../state/messages';
import { showRecording } from '../state/shown';
import { view } from '../state/view';

const PASTED = 'pasted text';

export function hasTickLines(text: string): boolean {
  return !findTickLines(cleanLog(text)).next().done;
}

export async function showLog({ name, text }: LogFile, policy = spec.value.policy): Promise<void> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  const hash = [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, '0'));
  showRecording(logRecording(text, policy, name, hash.join('')));
  view.value = 'run';
}

export async function showLogAt(path: string, policy?: Policy): Promise<void> {
  await showLog(await call(readLogAt, path), policy);
}

export async function openLog(): Promise<void> {
  const path = await call(chooseLog);
  if (path !== null) await showLogAt(path);
}

export async function pasteLog(): Promise<void> {
  if (!pasteIfLog(await call(readClipboard))) {
    throw new Error('The clipboard holds no tick lines. Copy your console’s text first.');
  }
}

/** Shows pasted text if it is a log, which nobody means to type at the shell. */
export function pasteIfLog(text: string): boolean {
  if (!hasTickLines(text.slice(0, MAX_SHOWN_LOG_BYTES))) return false;
  void attempt(() => {
    if (text.length <= MAX_SHOWN_LOG_BYTES) return showLog({ name: PASTED, text });
    throw new Error(`A pasted log may be up to ${MAX_SHOWN_LOG_BYTES / 2 ** 20} MB.`);
  });
  return true;
}

onCommand('open-log', openLog);
onCommand('paste-log', pasteLog);

addEventListener(
  'paste',
  (event) => {
    if (view.value !== 'run' || !pasteIfLog(event.clipboardData?.getData('text/plain') ?? ''))
      return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);
