import { execFile } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { randomFrom } from '../../../core/check/testing/model';
import { InputError } from '../../../core/input-error';
import { packagePath } from '../../paths';
import { scratchFolder } from '../../report/testing/folder';

export function fileOf(bytes: Uint8Array | string, name = 'given'): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

/** Every file below a folder, with its text. It throws at a link or a device. */
export function filesIn(folder: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(
    names.flatMap((name) => {
      const stats = lstatSync(join(folder, name));
      if (stats.isDirectory()) return [];
      if (!stats.isFile()) throw new Error(`${name} is no plain file.`);
      return [[name.replaceAll('\\', '/'), readFileSync(join(folder, name), 'utf8')]];
    }),
  );
}

const TELLING = ['../', '/', '..\\', '\0\0\0\0', '\xff\xff\xff\xff', '\xff\xff\xff\x7f', '-1', '<'];

/** A copy with a few bytes changed, a stretch repeated or lost, or its end cut off. */
export function mutated(original: Uint8Array, seed: number): Buffer {
  const random = randomFrom(Math.imul(seed + 1, 0x9e3779b1));
  let bytes = Buffer.from(original);
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const [at, kind] = [random(bytes.length), random(12)];
    const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
    if (kind === 0) bytes = before;
    else if (kind === 1) bytes = Buffer.concat([before, after.subarray(random(64))]);
    else if (kind === 2) bytes = Buffer.concat([before, after.subarray(0, random(64)), after]);
    else if (kind < 7) after.write(TELLING[random(TELLING.length)]!, 'latin1');
    else after[0] = random(256);
  }
  return bytes;
}

/** Anything but success and an InputError fails the test. */
export async function endOf(work: Promise<unknown>): Promise<'read' | 'refused'> {
  try {
    await work;
    return 'read';
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
}

export interface Refusal {
  message: string;
  /** How far the process's memory grew, in MB. */
  growth: number;
}

/** Gives each file to its reader, in a process whose heap is small and whose memory is measured. */
export async function refusalsOf(
  reader: 'archive' | 'document' | 'proof',
  paths: string[],
): Promise<Refusal[]> {
  const script = join(__dirname, 'capped.ts');
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--max-old-space-size=128', '--import', 'tsx', script, reader, scratchFolder(), ...paths],
    { cwd: packagePath() },
  );
  return JSON.parse(stdout) as Refusal[];
}
