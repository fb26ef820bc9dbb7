import { Worker } from 'node:worker_threads';

/** POSIX gives an orphan a new parent. Windows does not, but there the old one cannot be found. */
const WATCH = `
  const { workerData: parent } = require('node:worker_threads');
  function isOrphan() {
    try {
      return process.ppid !== parent || !process.kill(parent, 0);
    } catch {
      return true;
    }
  }
  setInterval(() => isOrphan() && process.kill(process.pid, 'SIGKILL'), 100);`;

/**
 * Ends this process when its parent ends, even by SIGKILL. That takes a thread, because a task
 * that is stuck in a loop never hears that its channel has closed.
 */
export function endWithParent(parent: number): void {
  new Worker(WATCH, { eval: true, workerData: parent, execArgv: [] }).unref();
}
