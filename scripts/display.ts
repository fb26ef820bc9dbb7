import { spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { InputError } from '../core/input-error';
import { hasDisplay } from '../main/launch/start-app';

/** Where there is no display, gives this process and its children one. Returns what ends it. */
export async function ensureDisplay(): Promise<() => void> {
  if (hasDisplay()) return () => undefined;

  // With -displayfd the server takes a free number, and writes it there when it is ready.
  const args = ['-displayfd', '3', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'];
  const server = spawn('Xvfb', args, { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] });
  const number = await new Promise<string>((resolve, reject) => {
    const fail = (): void =>
      reject(new InputError('There is no display, and Xvfb did not start. Install "xvfb".'));
    (server.stdio[3] as Readable).once('data', (data) => resolve(String(data).trim()));
    server.once('error', fail).once('exit', fail);
  });
  process.env.DISPLAY = `:${number}`;
  const stop = (): void => void server.kill();
  process.once('exit', stop);
  return stop;
}
