import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

/** Both `main/` and the bundles in `dist/` lie below the folder that holds package.json. */
function findPackageRoot(folder: string): string {
  const isRoot = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return isRoot ? folder : findPackageRoot(dirname(folder));
}

const packageRoot = findPackageRoot(__dirname);

/** A file that ships with the app. */
export function packagePath(...parts: string[]): string {
  return join(packageRoot, ...parts);
}

/** The user's data, or a file in it. The window and the command line must agree on the folder. */
export function dataHome(...parts: string[]): string {
  const { MLFQ_LAB_HOME } = process.env;
  return resolve(MLFQ_LAB_HOME || join(platformDataFolder(), 'MLFQ Lab'), ...parts);
}

function platformDataFolder(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (process.platform === 'win32') return APPDATA || join(homedir(), 'AppData', 'Roaming');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return XDG_CONFIG_HOME || join(homedir(), '.config');
}

export function workspacePath(): string {
  return dataHome('workspace.json');
}
