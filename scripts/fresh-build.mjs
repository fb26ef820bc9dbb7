// Plain JavaScript, so that a command whose build is fresh does not wait for a TypeScript loader.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

const SOURCES = [
  'core',
  'main',
  'renderer',
  'scripts',
  'docs',
  'assets',
  'package.json',
  'package-lock.json',
];
const TEST_ONLY = /\.test\.ts$|^(testing|fixtures|bench)$/;

/** A lock this old was left by a build that was killed. */
const LOCK_LIFE_MS = 60_000;

/**
 * Builds dist/ unless it was built from the sources as they are now. Callers that start together
 * share one build. Nothing is written to standard output, which belongs to the command.
 * @param {string} root
 * @param {() => void} build
 */
export async function ensureBuilt(root = ROOT, build = runBuildScript) {
  const stamp = join(root, 'dist', '.sources');
  const sources = SOURCES.map((name) => fingerprint(join(root, name))).join('');
  const isFresh = () => fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === sources;
  if (isFresh()) return;

  const lock = join(root, '.cache', 'build.lock');
  while (!tryToLock(lock)) await sleep(50);
  try {
    if (isFresh()) return;
    fs.rmSync(stamp, { force: true });
    build();
    fs.writeFileSync(stamp, sources);
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

/** npm runs scripts in the package's folder. This returns to where the user typed the command. */
export function returnToUsersFolder() {
  if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
}

/** @type {(path: string) => string} */
function fingerprint(path) {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats) return '';
  if (!stats.isDirectory()) return `${path} ${stats.size} ${stats.mtimeMs}\n`;
  const names = fs.readdirSync(path).filter((name) => !TEST_ONLY.test(name));
  return names.map((name) => fingerprint(join(path, name))).join('');
}

/** @type {(lock: string) => boolean} */
function tryToLock(lock) {
  fs.mkdirSync(dirname(lock), { recursive: true });
  const held = fs.statSync(lock, { throwIfNoEntry: false });
  if (held && Date.now() - held.mtimeMs > LOCK_LIFE_MS) fs.rmSync(lock, { force: true });
  try {
    fs.writeFileSync(lock, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === 'EEXIST') return false;
    throw error;
  }
}

function runBuildScript() {
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], {
    cwd: ROOT,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) throw new Error('The build failed. If packages are missing, run "npm ci".');
}
