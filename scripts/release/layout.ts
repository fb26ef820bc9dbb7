import { join } from 'node:path';
import { productName, version } from '../../package.json';
import { ROOT } from '../script';

export const RELEASE_FOLDER = join(ROOT, 'release');

/** The Linux archive holds one folder of this name. */
export const LINUX_NAME = `mlfq-lab-${version}-linux-${process.arch}`;
export const LINUX_ARCHIVE = join(RELEASE_FOLDER, `${LINUX_NAME}.tar.gz`);

/** Where electron-builder leaves this platform's app, and the program in it. */
export function packagedApp(): { folder: string; executable: string } {
  const arch = process.arch === 'x64' ? '' : `-${process.arch}`;
  const at = (folder: string, program: string): ReturnType<typeof packagedApp> => ({
    folder: join(RELEASE_FOLDER, folder),
    executable: join(RELEASE_FOLDER, folder, program),
  });
  if (process.platform === 'win32') return at(`win${arch}-unpacked`, `${productName}.exe`);
  if (process.platform === 'linux') return at(`linux${arch}-unpacked`, 'mlfq-lab');
  return at(`mac${arch}`, `${productName}.app/Contents/MacOS/${productName}`);
}
