// The least that an Electron app can be: the peer for launch time and memory.
import { app, BrowserWindow, Menu } from 'electron';

Menu.setApplicationMenu(null);
void app.whenReady().then(() => {
  const window = new BrowserWindow({
    width: 1360,
    height: 820,
    webPreferences: { spellcheck: false },
  });
  window.webContents.session.setSpellCheckerLanguages([]);
  return window.loadURL('data:text/html,<h1>A bare window</h1>');
});
