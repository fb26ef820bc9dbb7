import { computed, effect } from '@preact/signals';
import type { Models } from '../models';
import { connectKeys } from './keys';
import type { Screen } from './screen';

/** Has the terminal show the run on screen, and type at the live machine. */
export function connectConsole(screen: Screen, models: Models): Screen {
  const { machine, stage } = models;
  connectKeys(screen.terminal, models);
  machine.consoleCaughtUp = () => screen.caughtUp();
  effect(() => {
    const run = stage.shown.value;
    screen.show(run?.recording ?? null, run?.cursor.value ?? null);
  });

  const selection = computed(() => stage.shown.value?.selection.value);
  effect(() => {
    const chosen = selection.value;
    void screen.caughtUp().then(() => {
      const run = stage.shown.peek();
      if (chosen !== selection.peek() || screen.highlight(chosen?.lines ?? [])) return;
      if (!run || !chosen) return;
      // The line has left the scrollback, so the console goes back to the time when it was new.
      run.cursor.value = run.recording.transcript.lines[chosen.lines.at(-1) ?? 0]?.at ?? null;
      void screen.caughtUp().then(() => screen.highlight(chosen.lines));
    });
  });

  // The launch benchmark reads this mark.
  const stopWaitingForPrompt = effect(() => {
    if (!stage.shown.value?.recording.transcript.lines.at(-1)?.text.endsWith('$ ')) return;
    stopWaitingForPrompt();
    void screen.caughtUp().then(() => performance.mark('prompt'));
  });
  return screen;
}
