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
    observed: /sank to Q6\. .* waited 1\.\d ticks on average, and 0 ticks with preemption/,
  },
  gaming: {
    choice: 'The dodger',
    observed: /took 8\d% .* got 4\d% and reached Q3\. .* took 7\d% and was charged 0 ticks/,
  },
  'round-robin': {
    choice: 'The short job',
    observed: /took 2\.\d ticks .* and 11\.\d ticks .* 47 ticks with 3\d .* 47 ticks with 5\d /,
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
