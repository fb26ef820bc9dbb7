// `npm run dev`: opens the window with source maps, and keeps it up to date. Arguments go to Electron.
import type { ChildProcess } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { BuildOptions } from 'esbuild';
import type { DevOrder } from '../main/app/dev-main';
import { startApp } from '../main/launch/start-app';
import { FOR_LAZY_PARTS, FOR_NODE, FOR_PAGE, PRELOAD, programEntries } from './build';
import { returnToUsersFolder } from './fresh-build.mjs';
import { ROOT, runMain } from './script';
import { watchBundle } from './watch';

/** An app folder of its own, so that `dist/` only ever holds a release build. */
const DEV_APP = join(ROOT, '.cache', 'dev');
/** What the app reads beside its bundles. */
const LINKED_FOLDERS = ['assets', 'docs', 'images'];

const readable = { minify: false, metafile: false };
const programs: BuildOptions = {
  ...FOR_NODE,
  ...readable,
  entryPoints: [...programEntries('main/app/dev-main.ts'), PRELOAD],
  outdir: join(DEV_APP, 'dist'),
  sourcemap: 'linked',
};
const pageParts = [FOR_PAGE, FOR_LAZY_PARTS].map((part): BuildOptions => ({
  ...part,
  ...readable,
  outdir: join(DEV_APP, 'dist', 'renderer'),
  // The page's protocol serves no map files.
  sourcemap: 'inline',
}));

function prepareAppFolder(): void {
  mkdirSync(DEV_APP, { recursive: true });
  copyFileSync(join(ROOT, 'package.json'), join(DEV_APP, 'package.json'));
  for (const name of LINKED_FOLDERS) {
    rmSync(join(DEV_APP, name), { force: true });
    // Windows lets anyone make a junction. Other systems make a plain link.
    symlinkSync(join(ROOT, name), join(DEV_APP, name), 'junction');
  }
}

runMain(async () => {
  let app: ChildProcess | undefined;
  let isRestarting = false;

  function tell(order: DevOrder, news: string): void {
    if (!app?.connected) return;
    console.error(news);
    isRestarting ||= order === 'quit';
    // An app that is just ending cannot be told, and need not be.
    app.send(order, () => {});
  }

  prepareAppFolder();
  const bundles = await Promise.all([
    watchBundle(programs, () => tell('quit', 'Restarting the app.')),
    ...pageParts.map((part) => watchBundle(part, () => tell('reload', 'Reloading the page.'))),
  ]);
  try {
    await Promise.all(bundles.map(({ built }) => built));
    returnToUsersFolder();
    process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --enable-source-maps`;
    for (;;) {
      isRestarting = false;
      const status = await startApp(DEV_APP, process.argv.slice(2), {
        onStart: (child) => (app = child),
      });
      // A signal is passed on to the app, and outweighs a restart.
      if (!isRestarting || app?.killed) return status;
    }
  } finally {
    await Promise.all(bundles.map(({ stop }) => stop()));
  }
});
