import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, fileError } from '../files/file-error';

const POLL_MS = 15;
/** No save takes this long, so the pid in such a lock now belongs to another program. */
const ABANDONED_MS = 10_000;
/** A lock is empty only between its creation and the write of its pid. */
const UNSIGNED_MS = 300;

/**
 * Runs `work` while no other process holds the lock on `path`. A killed holder's lock is taken at
 * once. proper-lockfile goes by age alone, and would hold up saving for 2 s or more after a kill.
 */
export async function withFileLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  const lock = `${path}.lock`;
  try {
    await mkdir(dirname(path), { recursive: true });
    while (!(await tryLock(lock))) {
      if (await isAbandoned(lock)) await rm(lock, { force: true });
      else await sleep(POLL_MS);
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
  try {
    return await work();
  } finally {
    // A lock that cannot be removed ages, and must not hide the outcome of the work.
    await rm(lock, { force: true }).catch(() => undefined);
  }
}

async function tryLock(lock: string): Promise<boolean> {
  try {
    await writeFile(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

async function isAbandoned(lock: string): Promise<boolean> {
  try {
    const pid = Number(await readFile(lock, 'utf8'));
    const age = Math.abs(Date.now() - (await stat(lock)).mtimeMs);
    return pid > 0 ? age > ABANDONED_MS || !isAlive(pid) : age > UNSIGNED_MS;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    throw error;
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
