import { effect, useSignalEffect } from '@preact/signals';
import '@xterm/xterm/css/xterm.css';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { writeClipboard } from '../../core/protocol/desktop';
import { call } from '../gateway';
import { Pane } from '../shell/Pane';
import { appearance, desktop, remInPixels } from '../state/desktop';
import { paceMachineBy } from '../state/machine';
import { announce, attempt } from '../state/messages';
import { activity, cursor, selectLine, selection, shown } from '../state/shown';
import './console.css';
import { connectKeys } from './keys';
import { Screen } from './screen';

const FONT_SIZE_REM = 0.875;

const screen = new Screen();
connectKeys(screen.terminal);
paceMachineBy(() => screen.caughtUp());
effect(() => {
  void activity.value;
  screen.show(shown.value, cursor.value);
});

// The launch benchmark reads this mark.
const stopWaitingForPrompt = effect(() => {
  void activity.value;
  if (!shown.value?.transcript.lines.at(-1)?.text.endsWith('$ ')) return;
  stopWaitingForPrompt();
  void screen.caughtUp().then(() => performance.mark('prompt'));
});

export function focusConsole(): void {
  screen.terminal.focus();
}

export function ConsolePane(): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (container.current) screen.open(container.current);
  }, []);
  useSignalEffect(() => {
    void appearance.value;
    screen.terminal.options.fontSize = FONT_SIZE_REM * remInPixels();
    screen.terminal.options.screenReaderMode = desktop.value?.screenReader ?? false;
    screen.fit();
  });
  useSignalEffect(() => {
    const chosen = selection.value;
    void screen.caughtUp().then(() => {
      if (screen.highlight(chosen?.lines ?? []) || !chosen) return;
      // The line has left the scrollback, so the console goes back to the time when it was new.
      const line = shown.peek()?.transcript.lines[chosen.lines.at(-1) ?? 0];
      cursor.value = line?.at ?? null;
      void screen.caughtUp().then(() => screen.highlight(chosen.lines));
    });
  });

  const copyAll = (
    <button class="quiet" onClick={() => attempt(copyText)}>
      Copy all
    </button>
  );
  return (
    <Pane name="Console" tools={copyAll}>
      <div class="console-screen" ref={container} onClick={chooseLine} />
    </Pane>
  );
}

function chooseLine(event: MouseEvent): void {
  const onText = (event.target as Element).closest('.xterm-screen') !== null;
  if (!onText || screen.terminal.hasSelection()) return;
  const line = screen.lineAt(event.clientY);
  // A click at the prompt is for typing.
  const isLast = line === (shown.value?.transcript.lines.length ?? 0) - 1;
  if (line === undefined || isLast) selection.value = null;
  else selectLine(line + 1);
}

async function copyText(): Promise<void> {
  await call(writeClipboard, shown.value?.transcript.text ?? '');
  announce('The console is on the clipboard as text.');
}
