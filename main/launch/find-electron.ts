import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../../core/input-error';
import { cacheHome, installAtomically } from './cache';
import { electronFromConda } from './conda';
import { downloadElectron } from './download';
import { ELECTRON_VERSION, executableName } from './electron-release';

export interface Electron {
  folder: string;
  executable: string;
}

/** Ways to get Electron, by name and in order. Each works in a scratch folder. */
export type Sources = Record<string, (scratch: string) => Promise<string>>;

const SOURCES: Sources = {
  "Electron's releases": downloadElectron,
  'conda-forge': electronFromConda,
};

const RELEASE = `electron-v${ELECTRON_VERSION}-${process.platform}-${process.arch}`;

/** The Electron that the user named, or the cached one, which is fetched first if it is missing. */
export async function findElectron(sources: Sources = SOURCES): Promise<Electron> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const folder = override ? resolve(override) : join(cacheHome(), RELEASE);
  const executable = join(folder, executableName());
  if (!existsSync(executable)) {
    if (override) {
      throw new InputError(
        `ELECTRON_OVERRIDE_DIST_PATH names ${folder}, which has no ${executableName()}. ` +
          `Point it at the unpacked ${RELEASE}.zip, or unset it.`,
      );
    }
    await fetchInto(folder, sources);
  }
  return { folder, executable };
}

async function fetchInto(folder: string, sources: Sources): Promise<void> {
  const failures: string[] = [];
  for (const [name, source] of Object.entries(sources)) {
    console.error(`Fetching Electron ${ELECTRON_VERSION} from ${name} (about 100 MB, once)...`);
    try {
      return await installAtomically(folder, executableName(), source);
    } catch (error) {
      failures.push(`  ${name}: ${messageOf(error)}`);
    }
  }
  throw new InputError(
    [
      `The window needs Electron ${ELECTRON_VERSION}, and it could not be fetched.`,
      ...failures,
      'Try another network, or set ELECTRON_MIRROR to a mirror that you can reach, or unpack',
      `${RELEASE}.zip yourself and set ELECTRON_OVERRIDE_DIST_PATH to its folder.`,
      '"mlfq-lab run" and "mlfq-lab check" work without it.',
    ].join('\n'),
  );
}
