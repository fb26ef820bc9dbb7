import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../core/input-error';

export const ROOT = join(__dirname, '..');

/**
 * Runs a script's body, whose result is the exit status. Expected failures get no stack trace.
 * It exits at once, because electron-builder leaves a hook that turns `process.exitCode` into 0.
 */
export function runMain(body: () => Promise<number>): void {
  body().then(
    (status) => process.exit(status),
    (error: unknown) => {
      console.error(error instanceof InputError ? error.message : error);
      process.exit(error instanceof InputError ? 2 : 1);
    },
  );
}

/** Runs a JavaScript file on our standard streams, with no shell. Resolves to its exit status. */
export async function runNode(
  args: string[],
  options: SpawnOptions = {},
  onStart?: (child: ChildProcess) => void,
): Promise<number> {
  const child = spawn(process.execPath, args, { cwd: ROOT, stdio: 'inherit', ...options });
  onStart?.(child);
  const [status] = (await once(child, 'exit')) as [number | null];
  return status ?? 1;
}

/** Lends a temporary folder. Its name has a space and non-Latin letters, as users' folders do. */
export async function inScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'mlfq-lab проба 試験-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
