// `npm run check:install`: installs the package as users do, outside the checkout, and uses it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { InputError } from '../../core/input-error';
import { findElectron } from '../../main/launch/find-electron';
import { name, version } from '../../package.json';
import { withAttachedWindow } from '../attach';
import { ensureDisplay } from '../display';
import { ensureBuilt } from '../fresh-build.mjs';
import { assertHandoutSchedule } from '../handout-schedule';
import { inScratchFolder, ROOT, runMain } from '../script';

/** `mlfq-lab` opens the window only when it has no arguments, so the switch goes in from inside. */
const OPEN_DEBUGGING_PORT = `
  if (process.type === 'browser') process.nextTick(() =>
    require('electron').app.commandLine.appendSwitch('remote-debugging-port', '0'));`;

const { npm_execpath: npmProgram = '' } = process.env;
/** A user's npm does not have this checkout's settings, such as `ignore-scripts`. */
const usersEnvironment = (): NodeJS.ProcessEnv =>
  Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^npm_(?!config_(registry|cache)$)/.test(key)),
  );

function npm(cwd: string, ...args: string[]): string {
  const options = { cwd, env: usersEnvironment(), encoding: 'utf8' } as const;
  return execFileSync(process.execPath, [npmProgram, '--loglevel=error', ...args], options);
}

async function installAndUse(folder: string, source: string): Promise<void> {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(folder, 'install', '--no-audit', '--no-fund', source);
  const installed = join(folder, 'node_modules', name);
  assert(existsSync(join(installed, 'dist', 'THIRD-PARTY-LICENSES.txt')), 'No licences came.');

  const command = ['exec', '--no', '--', name];
  assertHandoutSchedule(npm(folder, ...command, 'run'));

  writeFileSync(join(folder, 'debug.cjs'), OPEN_DEBUGGING_PORT);
  const env = {
    ...usersEnvironment(),
    MLFQ_LAB_HOME: join(folder, 'data'),
    NODE_OPTIONS: `--require ${JSON.stringify(join(folder, 'debug.cjs'))}`,
  };
  const options = { cwd: folder, env };
  await withAttachedWindow(
    { file: process.execPath, args: [npmProgram, ...command], options },
    async (page) => {
      await page.getByRole('button', { name: 'Run handout test' }).click();
      const output = page.getByRole('region', { name: 'Console' });
      await expect(output).toContainText('has consumed 100 ms in Q3', { timeout: 60_000 });
    },
  );
  console.log(`Installed from ${source}: the command line and the window work.`);
}

runMain(async () => {
  if (!npmProgram) throw new InputError('Start this with "npm run check:install".');
  await ensureBuilt();
  await findElectron();
  const stopDisplay = await ensureDisplay();
  await inScratchFolder(async (scratch) => {
    npm(ROOT, 'pack', '--pack-destination', scratch);
    await installAndUse(join(scratch, 'from pack'), join(scratch, `${name}-${version}.tgz`));
    // This installs the last commit, not the working tree.
    await installAndUse(join(scratch, 'from git'), `git+${pathToFileURL(ROOT).href}`);
  }).finally(stopDisplay);
  return 0;
});
