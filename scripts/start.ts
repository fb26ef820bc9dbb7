// `npm start`: opens the window of this checkout. Arguments go to Electron.
import { startApp } from '../main/launch/start-app';
import { ensureBuilt, returnToUsersFolder } from './fresh-build.mjs';
import { ROOT, runMain } from './script';

runMain(async () => {
  await ensureBuilt();
  returnToUsersFolder();
  return startApp(ROOT, process.argv.slice(2));
});
