import { join } from 'node:path';
import { downloadArtifact } from '@electron/get';
import extract from 'extract-zip';
import { ELECTRON_CHECKSUMS, ELECTRON_VERSION } from './electron-release';

/** Campus firewalls often drop packets instead of refusing them, so silence counts as failure. */
const TIMEOUTS_MS = { lookup: 8_000, connect: 8_000, secureConnect: 8_000, socket: 30_000 };

/** Electron's own download, from ELECTRON_MIRROR if that is set. Returns the unpacked folder. */
export async function downloadElectron(
  scratch: string,
  checksums: Record<string, string> = ELECTRON_CHECKSUMS,
): Promise<string> {
  const archive = await downloadArtifact({
    artifactName: 'electron',
    version: ELECTRON_VERSION,
    checksums,
    cacheRoot: join(scratch, 'archives'),
    tempDirectory: scratch,
    downloadOptions: { timeout: TIMEOUTS_MS },
  });
  const unpacked = join(scratch, 'electron');
  await extract(archive, { dir: unpacked });
  return unpacked;
}
