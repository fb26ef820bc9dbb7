import { existsSync } from 'node:fs';
import * as z from 'zod';
import { InputError } from '../../core/input-error';
import type { KernelChoice, RecentKernels } from '../../core/protocol/own-kernel';
import { decodeText } from '../../core/text/decode';
import { readBounded } from '../files/read';
import { writeAtomically } from '../files/write';

const VERSION = 1;
const MAX_KERNELS = 8;
const MAX_BYTES = 2 ** 20;

const storedSchema = z.object({
  version: z.literal(VERSION),
  kernels: z.array(
    z.object({
      kernel: z.string().min(1),
      disk: z.string().min(1).optional(),
      queueField: z.string().optional(),
    }),
  ),
});

export function readRecentKernels(path: string): RecentKernels {
  if (!existsSync(path)) return { kernels: [], problem: null };
  try {
    const stored = JSON.parse(decodeText(readBounded(path, MAX_BYTES, 'a list of kernels')));
    if (stored.version > VERSION) throw new InputError(`${path} is from a newer MLFQ Lab.`);
    return { kernels: storedSchema.parse(stored).kernels.slice(0, MAX_KERNELS), problem: null };
  } catch (error) {
    const cause = error instanceof InputError ? error.message : `${path} is damaged.`;
    const problem = `${cause} It is left as it is, and recent kernels are not kept until you remove it.`;
    return { kernels: [], problem };
  }
}

export async function addRecentKernel(path: string, choice: KernelChoice): Promise<RecentKernels> {
  const recent = readRecentKernels(path);
  if (recent.problem) return recent;
  const others = recent.kernels.filter(({ kernel }) => kernel !== choice.kernel);
  const kernels = [choice, ...others].slice(0, MAX_KERNELS);
  await writeAtomically(path, JSON.stringify({ version: VERSION, kernels }, null, 2));
  return { kernels, problem: null };
}
