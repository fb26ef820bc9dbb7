import { MAX_SOURCE_BYTES } from '../../core/report/code/source-files';
import { packagePath } from '../paths';
import { readBounded } from './read';

/** Within the guest's tree. */
export const BUNDLED_SCHEDULER = 'kernel/sched/mlfq.c';

export function readBundledScheduler(): string {
  const path = packagePath('images', BUNDLED_SCHEDULER);
  return readBounded(path, MAX_SOURCE_BYTES, 'a source file').toString();
}
