import { computed, signal } from '@preact/signals';
import { InputError } from '../../../core/input-error';
import { HANDOUT_JOBS, shellLine } from '../../../core/lab/workload';
import { spec } from '../../state/machine';

export const jobs = signal(HANDOUT_JOBS);

/** The jobs as a shell line, or the reason why they make none. */
export const workload = computed((): { line?: string; problem?: string } => {
  try {
    return { line: shellLine(jobs.value, spec.value.policy) };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
});
