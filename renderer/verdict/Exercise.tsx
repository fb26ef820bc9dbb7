import type { JSX } from 'preact';
import { EXERCISES, type Exercise } from '../../core/check/exercises';
import { statementOf } from '../../core/check/rules';
import { RULES } from '../../core/check/verdict';
import changes from '../../images/built/faults/changes.json';
import { attempt } from '../state/messages';
import { guess, leaveExercises, makeGuess, startExercise, titleOf } from './exercises';

const CHANGES: Record<string, { before: string; after: string } | undefined> = changes;

export function Question({ exercise }: { exercise: Exercise }): JSX.Element {
  return (
    <>
      <p>
        <b>{titleOf(exercise)}.</b> This kernel has one bug. Which rule does it break?
      </p>
      <div class="guesses">
        {RULES.map((rule) => (
          <button
            key={rule}
            title={statementOf(rule, exercise.policy)}
            onClick={() => makeGuess(exercise, rule)}
          >
            {rule}
          </button>
        ))}
        <button class="quiet" onClick={() => makeGuess(exercise, 'gave up')}>
          Show the answer
        </button>
        <Leave />
      </div>
    </>
  );
}

export function Answer({ exercise }: { exercise: Exercise }): JSX.Element {
  const next = EXERCISES[EXERCISES.indexOf(exercise) + 1];
  const change = CHANGES[exercise.id];
  const remark = guess.value === exercise.rule ? 'Right.' : `It is the ${exercise.rule} rule.`;
  return (
    <div class="answer">
      <p role="status">
        <b>{remark}</b> {exercise.answer}
      </p>
      {change && (
        <pre>
          <del>right: {change.before.trim()}</del>
          <ins>wrong: {change.after.trim() || '(nothing)'}</ins>
        </pre>
      )}
      <div class="guesses">
        {next && <button onClick={() => attempt(() => startExercise(next))}>Next exercise</button>}
        <Leave />
      </div>
    </div>
  );
}

function Leave(): JSX.Element {
  return (
    <button class="quiet" onClick={() => attempt(leaveExercises)}>
      Leave the exercises
    </button>
  );
}
