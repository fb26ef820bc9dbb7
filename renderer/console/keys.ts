import type { Terminal } from '@xterm/xterm';
import { readClipboard, writeClipboard } from '../../core/protocol/desktop';
import { MAX_INPUT_LENGTH } from '../../core/protocol/machine';
import { call } from '../gateway';
import { isMac } from '../state/commands';
import { control, status } from '../state/machine';
import { announce, attempt, complain } from '../state/messages';
import { cursor } from '../state/shown';
import { machineShown, stopJobs, togglePause } from '../state/transport';
import { pasteIfLog } from '../verdict/logs';

/** Sends what is typed and pasted to the guest, which does the echoing and the editing. */
export function connectKeys(terminal: Terminal): void {
  terminal.attachCustomKeyEventHandler((event) => isForGuest(event, terminal));
  terminal.onData((text) => {
    // Arrow keys and the like arrive as escape sequences, which xv6 would take as text.
    if (!text.startsWith('\x1b')) type(text);
  });
}

function type(text: string): void {
  if (!machineShown.value) return announce('No machine is running here. Restart to get a shell.');
  if (text.length > MAX_INPUT_LENGTH)
    return complain('A paste may be up to 1 MB. Nothing was sent.');
  cursor.value = null;
  // A handout's command line comes with a word processor's spaces.
  control({
    type: 'keys',
    text: text.replace(/[\u00a0\u202f]/g, ' ').replace(/[\u200b\ufeff]/g, ''),
  });
  if (status.value.paused) {
    announce('The machine is paused, so your keys wait.', { label: 'Resume', run: togglePause });
  }
}

function isForGuest(event: KeyboardEvent, terminal: Terminal): boolean {
  // Tab moves the focus on, and function keys and Alt belong to the menu.
  if (
    event.key === 'Tab' ||
    /^F\d+$/.test(event.key) ||
    (event.altKey && !event.ctrlKey && !isMac)
  ) {
    return false;
  }
  const withCommandKey = (event.ctrlKey && !event.altKey) || event.metaKey;
  if (!withCommandKey) return true;
  const key = event.key.toLowerCase();
  const action = {
    a: () => terminal.selectAll(),
    c: () => copy(terminal),
    v: () => paste(terminal),
  }[key];
  if (action) {
    event.preventDefault();
    if (event.type === 'keydown') void attempt(action);
    return false;
  }
  return event.ctrlKey && !event.shiftKey && ['d', 'h', 'p', 'u', '\\'].includes(key);
}

async function copy(terminal: Terminal): Promise<void> {
  if (terminal.hasSelection()) await call(writeClipboard, terminal.getSelection());
  else if (status.value.hasJobs) {
    announce('xv6 has no Ctrl+C.', { label: 'Stop all jobs', run: stopJobs });
  }
}

async function paste(terminal: Terminal): Promise<void> {
  const text = await call(readClipboard);
  if (!pasteIfLog(text)) terminal.paste(text);
}
