import { beforeEach, expect, test } from 'vitest';
import { recordingOf, TWO_JOBS } from '../../core/run/testing/two-jobs';
import { FakeMain, opened, pass, useFakeClock } from '../testing/fake-main';

beforeEach(useFakeClock);

/** The jobs start after tick 12, and their work ends at tick 17. */
async function withRecordedRun() {
  const models = new FakeMain().start();
  void models.stage.inspect('two jobs', recordingOf(TWO_JOBS));
  await opened(models);
  return { ...models, run: models.stage.shown.value };
}

test('a recorded run is stepped from its start, and played at the chosen speed to its end', async () => {
  const { transport, machine, run } = await withRecordedRun();
  await transport.stepTick();
  expect(run.cursor.value).toBe(13);
  machine.setSpeed(0.5);
  await transport.togglePause();
  await pass(450);
  expect([run.cursor.value, transport.isPlaying.value]).toEqual([15, true]);
  await pass(400);
  expect([run.cursor.value, transport.isPlaying.value]).toEqual([null, false]);
});

test('the quiz shows nothing past its question, and counts the right guesses', async () => {
  const { quiz, stage, run } = await withRecordedRun();
  await quiz.start();
  const asked = [];
  for (let round = quiz.round.value; round.picks[round.number]; round = quiz.round.value) {
    const { slice, candidates } = round.picks[round.number];
    const { schedule, transcript } = stage.shown.value.recording;
    expect(schedule.slices.every(({ start }) => start < slice.start)).toBe(true);
    expect(transcript.lines.every(({ at }) => at <= slice.start)).toBe(true);
    expect(candidates.map(({ pid }) => pid)).toEqual([3, 4]);
    quiz.guess(3);
    asked.push(quiz.round.value.answer.reason.split(' because')[0]);
    quiz.next();
  }
  expect(asked).toEqual(['a 3 ran', 'b 4 ran', 'a 3 ran', 'b 4 ran']);
  expect(quiz.round.value.right).toBe(2);
  await quiz.end();
  expect(stage.shown.value).toBe(run);
});

test('news goes with its cause, and an error once it has been read and the user goes on', async () => {
  const { messages, transport, stage } = await withRecordedRun();
  await transport.type('ls');
  expect(messages.current.value.text).toMatch(/no shell to type at/);
  await stage.show(null);
  expect(messages.current.value).toBeNull();

  await messages.attempt(() => Promise.reject(new Error('The disk is full.')));
  await messages.attempt(() => undefined);
  await pass(60_000);
  expect(messages.current.value.text).toBe('The disk is full.');
  await messages.attempt(() => undefined);
  expect(messages.current.value).toBeNull();
});
