// A worker that does as it is told. Started with no parent, it is the parent of one that is stuck.
import { startNodeWorker } from '../node-worker';
import { serveTask } from '../port';
import { runTask } from '../task';

if (process.send) {
  serveTask<'stick' | 'die', never, number>(async (order, report) => {
    if (order === 'die') process.kill(process.pid, 'SIGKILL');
    report(process.pid);
    for (;;);
  });
} else {
  void runTask(startNodeWorker(process.argv[1]!), 'stick', { onProgress: console.log });
}
