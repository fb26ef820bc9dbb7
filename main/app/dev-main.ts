/** Stands in for `main.ts` under `npm run dev`, and is no part of a release. */
import { app } from 'electron';
import { currentWindow } from './window';

export type DevOrder = 'reload' | 'quit';

process.on('message', (order: DevOrder) => {
  if (order === 'quit') app.quit();
  else currentWindow()?.webContents.reloadIgnoringCache();
});
process.on('disconnect', () => app.quit());

// Loaded last, so that an app which throws as it starts can still be restarted by the next edit.
void import('./main');
