import { expect, it } from 'vitest';
import { LESSONS } from '../../core/lab/lessons/lessons';
import { runScript } from '../run/run-script';

/** What each lesson teaches. The lessons themselves read their answers off the runs. */
const CLAIMS: Record<string, { choice: string; observed: RegExp }> = {
  'handout-test': {
    choice: 'Q5',
    observed: /last ticks at 26, 45 and 60\. .* none got below Q3\. .* sank to Q5/,
  },
  'reaching-q6': {
    choice: '1600 ms',
    observed: /Q5 with 1200 ms, Q5 with 1500 ms and Q6 with 1600 ms/,
  },
  starvation: {
    choice: 'None',
    observed: /got 0 ticks, and waited 30 ticks .* got 9 ticks, and never waited more than 6 ticks/,
  },
  interactive: {
    choice: 'It stays in Q1',
    observed:
      /sank to Q6\. It was charged 0 ticks\. By exact times, .* waited 1\.\d ticks on average, and 0 ticks with preemption/,
  },
  gaming: {
    choice: 'The dodger',
    observed:
      /than Q1\. .* than Q3\. The dodger was charged 0 ticks .* Q1, .* took 8\d% .* 4\d%, .* 7\d%/,
  },
  'round-robin': {
    choice: 'The short job',
    observed: /took 2 ticks .* and 8 ticks .* 47 ticks with 28 .* 47 ticks with 47 /,
  },
};

it.each(LESSONS)('the real kernel bears out the lesson “$title”', async (lesson) => {
  const runs = [];
  for (const { policy, script } of lesson.experiments) {
    runs.push(await runScript({ policy }, script));
  }
  const answer = lesson.answer(runs);
  expect(lesson.choices[answer.choice]).toBe(CLAIMS[lesson.id]!.choice);
  expect(answer.observed).toMatch(CLAIMS[lesson.id]!.observed);
});
