import { spawnSync } from 'node:child_process';
import { packagePath } from '../../paths';

/** Runs the built command line as a process of its own, building it first if need be. */
export function mlfqLab(args: string[], input?: string | Buffer) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [packagePath('scripts', 'cli.mjs'), ...args],
    { encoding: 'utf8', input, env: { ...process.env, INIT_CWD: undefined }, timeout: 100_000 },
  );
  return { status, stdout, stderr };
}
