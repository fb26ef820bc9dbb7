/** "Find the bug": a faulty kernel runs, and the verdict stays hidden until the user has guessed. */
import { computed, signal } from '@preact/signals';
import { EXERCISES, type Exercise } from '../../core/check/exercises';
import type { Rule } from '../../core/check/verdict';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import type { RunSpec } from '../../core/run/run-spec';
import type { Offer } from '../state/messages';
import { boot, spec } from '../state/machine';
import { opened } from '../state/shown';

/** The exercise whose machine is shown. */
export const exercise = computed(() =>
  opened.value ? undefined : EXERCISES.find(({ id }) => id === spec.value.exercise),
);

const guesses = signal<Record<string, Rule | 'gave up' | undefined>>({});
export const guess = computed(() => guesses.value[exercise.value?.id ?? ''] ?? null);

let before: RunSpec = { policy: HANDOUT_POLICY };

export const exerciseOffers = computed((): Offer[] =>
  EXERCISES.map((each) => ({
    label: `${titleOf(each)}${guesses.value[each.id] === each.rule ? ' (solved)' : ''}`,
    run: () => startExercise(each),
  })),
);

export function titleOf(one: Exercise): string {
  return `Exercise ${EXERCISES.indexOf(one) + 1}`;
}

export function makeGuess({ id }: Exercise, rule: Rule | 'gave up' | undefined): void {
  guesses.value = { ...guesses.value, [id]: rule };
}

export function startExercise(chosen: Exercise): Promise<void> {
  if (spec.value.exercise === undefined) before = spec.value;
  makeGuess(chosen, undefined);
  return boot({ policy: chosen.policy, exercise: chosen.id }, chosen.script);
}

/** Goes back to the kernel and policy that were in use before. */
export function leaveExercises(): Promise<void> {
  return boot(before);
}
