import type { Exercise } from '../../core/check/exercises';
import type { Building } from '../../core/marking/submission';
import type { Policy } from '../../core/policy/policy';
import type { KernelChoice } from '../../core/protocol/own-kernel';
import type { RunSpec } from '../../core/run/run-spec';
import { specFor } from '../../core/workspace';

/** What the live machine runs, and on whose behalf. */
export type Subject =
  /** `state` tells one build from the next. `built` is the folder of the app's build of it. */
  | { kind: 'project'; name: string; choice: KernelChoice; state: string; built?: string }
  | { kind: 'bundled'; disk?: string }
  /** Someone else's kernel, from the Class view. */
  | ({ kind: 'submission'; name: string; path: string; built?: string } & Building)
  /** The bundled kernel under a policy that is the experiment's alone. */
  | { kind: 'experiment'; name: string; policy: Policy }
  | { kind: 'exercise'; name: string; exercise: Exercise };

/** Where a run on screen came from. */
export type Origin =
  | Subject
  | { kind: 'log'; name: string }
  /** From a file, a lesson or a comparison. */
  | { kind: 'recorded'; name: string; followsCourse: boolean }
  /** One workload of the test of the live machine's kernel. */
  | { kind: 'trial'; name: string };

export function nameOf(origin: Origin): string {
  return origin.kind === 'bundled' ? 'Bundled kernel' : origin.name;
}

/** Whether it is judged again when the course's policy changes. */
export function followsCourse(origin: Origin): boolean {
  if (origin.kind === 'recorded') return origin.followsCourse;
  return ['project', 'bundled', 'submission', 'log'].includes(origin.kind);
}

export function specOf(subject: Subject, course: Policy): RunSpec {
  switch (subject.kind) {
    case 'project':
      return specFor({ ...subject.choice, kernel: subject.built ?? subject.choice.kernel }, course);
    case 'bundled':
      return specFor(subject.disk === undefined ? null : { disk: subject.disk }, course);
    case 'submission':
      return specFor({ kernel: subject.built ?? subject.path }, course);
    case 'experiment':
      return { policy: subject.policy };
    case 'exercise':
      return { policy: subject.exercise.policy, exercise: subject.exercise.id };
  }
}
