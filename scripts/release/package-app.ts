import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { build, Platform } from 'electron-builder';
import { create, extract } from 'tar';
import { findElectron } from '../../main/launch/find-electron';
import { ensureBuilt } from '../fresh-build.mjs';
import { ROOT } from '../script';
import { LINUX_ARCHIVE, LINUX_NAME, packagedApp } from './layout';

/**
 * Builds this platform's app. That needs no network once Electron is cached. `installers` adds
 * the targets of electron-builder.yml, for which electron-builder downloads tools of its own.
 */
export async function packageApp({ installers = false } = {}): Promise<void> {
  await ensureBuilt();
  await build({
    projectDir: ROOT,
    targets: Platform.current().createTarget(installers ? null : 'dir'),
    publish: 'never',
    config: {
      electronDist: (await findElectron()).folder,
      // electron-builder removes Electron's demo app only from a copy that it downloaded itself.
      afterExtract: ({ appOutDir }) =>
        rm(join(appOutDir, 'resources', 'default_app.asar'), { force: true }),
    },
  });
}

/** electron-builder's own tar.gz target would have to download 7-Zip. */
export async function archiveLinuxApp(): Promise<void> {
  const options = { file: LINUX_ARCHIVE, prefix: LINUX_NAME, gzip: { level: 4 }, portable: true };
  await create({ ...options, cwd: packagedApp().folder }, ['.']);
}

/** Unpacks the archive as a user would, and returns the program in it. */
export async function unpackLinuxApp(folder: string): Promise<string> {
  await extract({ file: LINUX_ARCHIVE, cwd: folder });
  return join(folder, LINUX_NAME, 'mlfq-lab');
}
