import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { Unavailable, type Bench } from './row';

const QEMU = 'qemu-system-i386';
const PROMPT = 'init: starting sh\n$ ';
const GIVE_UP_MS = 600_000;

export function qemuVersion(): string | undefined {
  const { stdout } = spawnSync(QEMU, ['--version'], { encoding: 'utf8' });
  return /version ([\d.]+)/.exec(stdout ?? '')?.[1];
}

/**
 * Boots MIT's xv6 on one emulated CPU, from fresh copies of its disks. Gives the time from the
 * start of the process to the prompt or, with a `job`, to the words that the job ends with.
 */
export async function timeQemu(
  bench: Bench,
  job?: { line: string; ends: string },
): Promise<number> {
  const drives = ['xv6.img', 'fs.img'].flatMap((name, index) => {
    copyFileSync(join(bench.mitFolder(), name), join(bench.scratch, name));
    return ['-drive', `file=${name},index=${index},media=disk,format=raw`];
  });
  if (!qemuVersion()) throw new Unavailable(`${QEMU} is not installed`);
  const machine = ['-nographic', '-accel', 'tcg', '-smp', '1', '-m', '512', '-nic', 'none'];

  const start = performance.now();
  const qemu = spawn(QEMU, [...machine, ...drives], {
    cwd: bench.scratch,
    stdio: ['pipe', 'pipe', 'inherit'],
    timeout: GIVE_UP_MS,
  });
  const exited = once(qemu, 'exit');
  let output = '';
  let typed = false;
  try {
    for await (const chunk of qemu.stdout.iterator({ destroyOnReturn: false })) {
      output += String(chunk).replaceAll('\r', '');
      if (output.includes(job?.ends ?? PROMPT)) return performance.now() - start;
      if (typed && output.endsWith('\n$ ')) break;
      if (!job || typed || !output.includes(PROMPT)) continue;
      qemu.stdin.write(`${job.line}\n`);
      typed = true;
    }
    throw new Error(`QEMU's output ended with ${JSON.stringify(output.slice(-200))}.`);
  } finally {
    qemu.kill('SIGKILL');
    await exited;
  }
}
