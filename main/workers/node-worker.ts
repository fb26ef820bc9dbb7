import { fork } from 'node:child_process';
import type { TaskWorker } from './task';

/** Starts a worker with no Electron. It is told our pid, so that it can end when we do. */
export function startNodeWorker(file: string): TaskWorker {
  const child = fork(file, [String(process.pid)], {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  return {
    messages: child,
    stopped: new Promise((resolve) => child.on('exit', resolve).on('error', resolve)),
    post: (args) => child.send(args as object),
    end: () => child.kill('SIGKILL'),
  };
}
