import { BrowserWindow, nativeTheme, screen } from 'electron';
import { packagePath } from '../paths';
import { PAGE_URL } from './page';

let window: BrowserWindow | undefined;

export function currentWindow(): BrowserWindow | undefined {
  return window?.isDestroyed() ? undefined : window;
}

/** For request handlers, which run only while the window is open. */
export function mainWindow(): BrowserWindow {
  const current = currentWindow();
  if (!current) throw new Error('The window has been closed.');
  return current;
}

export function openWindow(): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize;
  const opened = new BrowserWindow({
    title: 'MLFQ Lab',
    width: Math.min(1360, room.width),
    height: Math.min(820, room.height),
    minWidth: 900,
    minHeight: 560,
    icon: packagePath('assets', 'window-icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0e1218' : '#eef1f5',
    webPreferences: {
      preload: packagePath('dist', 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      backgroundThrottling: false,
      spellcheck: false,
    },
  });
  opened.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') opened.reload();
  });
  void opened.loadURL(PAGE_URL);
  window = opened;
  return opened;
}

export function raiseWindow(): void {
  if (currentWindow()?.isMinimized()) currentWindow()?.restore();
  currentWindow()?.focus();
}
