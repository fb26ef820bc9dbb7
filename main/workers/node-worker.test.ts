import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { startNodeWorker } from './node-worker';
import { runTask } from './task';

const folder = mkdtempSync(join(tmpdir(), 'worker Ω '));
afterAll(() => rmSync(folder, { recursive: true }));
const outfile = join(folder, 'stand-in.cjs');
const entryPoints = [join(__dirname, 'testing', 'stand-in.ts')];
buildSync({ entryPoints, outfile, bundle: true, platform: 'node' });

it('reports a worker that dies', async () => {
  await expect(runTask(startNodeWorker(outfile), 'die')).rejects.toThrow('stopped. Try again.');
});

it('ends a worker that is stuck in a loop', async () => {
  const worker = startNodeWorker(outfile);
  await expect(runTask(worker, 'stick', { onProgress: worker.end })).rejects.toThrow('stopped');
});

it('leaves no stuck worker behind when its parent is killed', async () => {
  const parent = spawn(process.execPath, [outfile]);
  const [workerPid] = await once(parent.stdout, 'data');
  // The worker shares its parent's standard error, which stays open while either lives.
  const { stderr } = parent;
  onTestFinished(() => void (stderr.closed || process.kill(Number(workerPid), 'SIGKILL')));
  parent.kill('SIGKILL');
  await once(stderr.resume(), 'close');
});
