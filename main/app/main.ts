import { app, Menu } from 'electron';
import { dataHome } from '../paths';
import { serveCapture } from './capture';
import { serveChecker } from './check/serve';
import { serveDesktop } from './desktop';
import { openGateway } from './gateway';
import { serveLab } from './lab/serve';
import { serveMachine } from './machine-host';
import { installMenu } from './menu';
import { serveOwnKernel } from './own-kernel/serve';
import { keepOffline } from './offline';
import { registerPageScheme, servePage } from './page';
import { serveReport } from './report';
import { openWindow, raiseWindow } from './window';

function start(): void {
  serveMachine();
  servePage();
  serveDesktop();
  serveCapture();
  serveOwnKernel();
  serveChecker();
  serveLab();
  serveReport();
  openGateway();
  installMenu();
  openWindow().on('closed', () => app.quit());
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
