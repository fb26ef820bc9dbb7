import { app } from 'electron';
import { serveCapture } from './capture';
import { serveChecker } from './check';
import { serveMarking } from './marking/serve';
import { serveCode } from './code/serve';
import { serveDebugger } from './debugger/serve';
import { serveDesktop } from './desktop';
import { openGateway } from './gateway';
import { serveLab } from './lab/serve';
import { serveMachine } from './machine-host';
import { installMenu } from './menu';
import { serveOwnKernel } from './own-kernel/serve';
import { serveReport } from './report';
import { servePage } from './page';
import { openWindow } from './window';

/** Answers the page's requests, and opens the window. */
export function open(): void {
  serveMachine();
  servePage();
  serveDesktop();
  serveCapture();
  serveOwnKernel();
  serveChecker();
  serveMarking();
  serveCode();
  serveDebugger();
  serveLab();
  serveReport();
  openGateway();
  installMenu();
  openWindow().on('closed', () => app.quit());
}
