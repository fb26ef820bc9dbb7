import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import { messageOf } from '../../core/input-error';
import { keepOffline } from './offline';
import { printPdf } from './print-pdf';

// What Electron runs for `mlfq-lab report`: it prints the page named last on its command line.
const page = process.argv.at(-1) ?? '';

// A profile of its own, so that it works while the window is open and leaves nothing behind.
app.setPath('userData', join(dirname(page), 'profile'));
app.dock?.hide();
keepOffline();
// By default Electron quits as soon as the page's window closes, before the file is written.
app.on('window-all-closed', () => undefined);

app
  .whenReady()
  .then(async () => writeFile(`${page}.pdf`, await printPdf(page)))
  .then(
    () => app.exit(0),
    (error: unknown) => {
      console.error(messageOf(error));
      app.exit(1);
    },
  );
