import { readFileSync } from 'node:fs';
import { TEST_PROGRAM } from '../../core/check/workloads';
import { packagePath } from '../paths';
import type { Guest } from './guest';

/** The same guest with our test program on a copy of its disk. Null if the disk cannot take it. */
export function withTestProgram(guest: Guest): Guest | null {
  const program = readFileSync(packagePath('images', 'built', 'test-program'));
  const copy = guest.withFile(TEST_PROGRAM.folder, TEST_PROGRAM.name, program);
  return copy && { ...copy, hasTestProgram: true };
}
