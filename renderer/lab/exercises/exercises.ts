import { computed, signal } from '@preact/signals';
import { EXERCISES, type Exercise } from '../../../core/check/exercises';
import type { Rule } from '../../../core/check/verdict';
import type { Desktop } from '../../model/desktop';
import type { Stage } from '../../model/stage';
import type { Subject } from '../../model/subject';

export type Guess = Rule | 'gave up';

export function titleOf(exercise: Exercise): string {
  return `Exercise ${EXERCISES.indexOf(exercise) + 1}`;
}

/** A kernel with a planted fault runs, and its verdict stays hidden until the user has guessed. */
export class Exercises {
  /** A restart keeps the subject, and so the guess. Starting an exercise anew does not. */
  private readonly guessed = signal<{ subject: Subject; guess: Guess } | null>(null);

  /** The exercise whose kernel is on screen. */
  readonly current = computed(() => {
    const subject = this.stage.subject.value;
    const isShown = (this.stage.opened.value?.origin.kind ?? 'trial') === 'trial';
    if (subject?.kind !== 'exercise' || !isShown) return null;
    const guessed = this.guessed.value;
    return {
      exercise: subject.exercise,
      guess: guessed?.subject === subject ? guessed.guess : null,
    };
  });

  readonly isAsking = computed(() => this.current.value?.guess === null);

  constructor(
    private readonly desktop: Desktop,
    private readonly stage: Stage,
  ) {}

  isSolved({ id }: Exercise): boolean {
    return this.desktop.workspace.value.solvedExercises.includes(id);
  }

  /** Whether its answer may be shown, also for a run of it that is not the live machine's. */
  isAnswered(id: string): boolean {
    const [live, guessed] = [this.stage.subject.value, this.guessed.value?.subject];
    const isIt = (subject?: Subject | null): boolean =>
      subject?.kind === 'exercise' && subject.exercise.id === id;
    return isIt(guessed) && (guessed === live || !isIt(live));
  }

  start(exercise: Exercise): Promise<void> {
    return this.stage.visit(
      { kind: 'exercise', name: titleOf(exercise), exercise },
      exercise.script,
    );
  }

  guess(guess: Guess): void {
    const subject = this.stage.subject.peek();
    if (subject?.kind !== 'exercise') return;
    this.guessed.value = { subject, guess };
    const { exercise } = subject;
    if (guess !== exercise.rule || this.isSolved(exercise)) return;
    const { solvedExercises } = this.desktop.workspace.peek();
    this.desktop.remember({ solvedExercises: [...solvedExercises, exercise.id] });
  }
}
