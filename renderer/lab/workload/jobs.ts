import { computed, signal } from '@preact/signals';
import { InputError } from '../../../core/input-error';
import { HANDOUT_JOBS, shellLine } from '../../../core/lab/workload';
import type { Desktop } from '../../model/desktop';
import type { Machine } from '../../model/machine';

/** The jobs that the user puts together, for the kernel on the live machine. */
export class WorkloadPlan {
  readonly jobs = signal(HANDOUT_JOBS);
  readonly policy = computed(
    () => this.machine.run.value?.head.policy ?? this.desktop.coursePolicy.value,
  );

  /** The jobs as a shell line, or the reason why they make none. */
  readonly command = computed((): { line?: string; problem?: string } => {
    try {
      return { line: shellLine(this.jobs.value, this.policy.value) };
    } catch (error) {
      if (error instanceof InputError) return { problem: error.message };
      throw error;
    }
  });

  constructor(
    private readonly desktop: Desktop,
    private readonly machine: Machine,
  ) {}
}
