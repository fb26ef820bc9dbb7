/** Knows the app's own kernels again when they are opened as a user's. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { readElf } from '../../core/debug-info/elf';
import type { Symbols } from '../../core/debug-info/symbols';
import { packagePath } from '../paths';
import type { KernelFile } from './kernel-file';

type Image = Pick<KernelFile, 'bytes' | 'elf'>;

export type OurKernel = { origin: 'bundled' } | { origin: 'exercise'; id: string };

let ours: Map<string, OurKernel> | undefined;

/** Covers only what is loaded into memory, so not symbols, debug information or added bytes. */
export function imageHash({ bytes, elf }: Image): string {
  const hash = createHash('sha256');
  for (const { physical, offset, fileSize } of elf.segments) {
    hash.update(`${physical}:${fileSize}:`).update(bytes.subarray(offset, offset + fileSize));
  }
  return hash.digest('hex');
}

export function ourKernelLike(image: Image): OurKernel | undefined {
  ours ??= readOurs();
  return ours.get(imageHash(image));
}

/** A kernel built from the bundled one's source takes the policy at boot, and reports for itself. */
export function hasEventPort(symbols: Symbols, kernel: Buffer): boolean {
  if (!symbols.isEmpty) return ['options_parse', 'trace_tick'].every((it) => symbols.get(it));
  // A stripped one still has the words of its options.
  return ['tickms', 'lowest-first'].every((word) => kernel.includes(word));
}

function readOurs(): Map<string, OurKernel> {
  const hashOf = (...path: string[]): string => {
    const bytes = readFileSync(packagePath('images', 'built', ...path));
    return imageHash({ bytes, elf: readElf(bytes) });
  };
  const ids = readdirSync(packagePath('images', 'built', 'faults')).filter(
    (it) => !it.includes('.'),
  );
  return new Map<string, OurKernel>([
    ...ids.map((id) => [hashOf('faults', id), { origin: 'exercise', id }] as const),
    [hashOf('kernel'), { origin: 'bundled' }],
  ]);
}
