import { app, Menu } from 'electron';
import { dataHome } from '../paths';
import { giveHeadStart } from './head-start';
import { keepOffline } from './offline';
import { registerPageScheme } from './page';
import { raiseWindow } from './window';

/** The machine's process takes longest to start, so the rest of the app loads only after it. */
async function start(): Promise<void> {
  await giveHeadStart();
  (await import('./open')).open();
}

// The lock lives in this folder, so one window at a time has the user's data.
app.setPath('userData', dataHome('browser'));
if (app.requestSingleInstanceLock()) {
  // Otherwise Electron builds a default menu first.
  Menu.setApplicationMenu(null);
  registerPageScheme();
  keepOffline();
  app.on('second-instance', raiseWindow);
  void app.whenReady().then(start);
} else {
  app.quit();
}
