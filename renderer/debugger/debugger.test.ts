import { beforeEach, expect, test } from 'vitest';
import { EXERCISES } from '../../core/check/exercises';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { charged, recordingOf, TWO_JOBS } from '../../core/run/testing/two-jobs';
import { FakeMain, opened, pass, settled, useFakeClock } from '../testing/fake-main';

beforeEach(useFakeClock);

const AT_14 = { kind: 'time', at: 14 } as const;
const FORWARDS = { kind: 'step', how: 'over', back: false } as const;
const BACK = { ...FORWARDS, back: true };
const CELL = { address: 4, size: 4 };

/** The live machine has run two jobs, up to tick 17. */
async function start(project?: string) {
  const main = new FakeMain();
  const models = main.start();
  if (project) void models.stage.openProject({ kernel: project });
  await settled(models);
  main.update(TWO_JOBS, 50);
  const open = async (run = models.stage.shown.value, question = AT_14) => {
    await models.debugger.open(run, question);
    await pass(1500);
    return models.debugger.inquiry.value;
  };
  return { ...models, models, main, worker: main.debugger, debug: models.debugger, open };
}

test('a finding of the test opens its own run and source, and the live machine is left alone', async () => {
  const { judge, stage, machine, debug, main, worker, open } = await start('/faulty');
  expect(worker.asked).toEqual([]);
  const judgement = judge.judgement.value;
  const { finding } = judgement.verdict;
  const inquiry = await open(judge.runWith(finding, judgement), { kind: 'finding', finding });
  expect(stage.shown.value.origin).toEqual({ kind: 'trial', name: 'Two jobs' });
  expect(worker.rerun.tape.slices).toBe(100);
  expect(inquiry.page.value).toEqual({ source: { file: 'proc.c', text: '// fau-1' }, line: 140 });
  expect([inquiry.at.value, debug.isEditable(inquiry.run)]).toEqual([14, true]);

  inquiry.goTo(inquiry.suspects.value[0]);
  await pass(100);
  expect([inquiry.page.value.source.file, inquiry.view.value.moment]).toEqual(['trap.c', 140]);
  expect([main.controls, machine.run.value.cursor.value]).toEqual([[], null]);
});

test('a finding that was closed opens again at once, and steps go on from its line', async () => {
  const { judge, debug, worker, open } = await start('/faulty');
  const judgement = judge.judgement.value;
  const { finding } = judgement.verdict;
  const asking = () => [judge.runWith(finding, judgement), { kind: 'finding', finding }] as const;
  const first = await open(...asking());
  debug.close();
  await pass(100);
  expect(worker.rerun).toBeNull();

  await debug.open(...asking());
  const again = debug.inquiry.value;
  expect([again.view.value, again.page.value]).toEqual([first.view.value, first.page.value]);
  again.move(BACK);
  await pass(1500);
  expect(again.view.value.moment).toBe(first.view.value.moment - 1);
});

test('quick steps are taken in order and do not pile up, and a drag goes only to where it ends', async () => {
  const { worker, open } = await start();
  const inquiry = await open();
  for (const move of [BACK, BACK, FORWARDS, BACK]) inquiry.move(move);
  await pass(500);
  expect(worker.argsOf('move').map(({ move }) => move.back)).toEqual([true, true, false, true]);
  expect(inquiry.view.value.moment).toBe(138);

  for (let press = 0; press < 100; press++) inquiry.move(FORWARDS);
  await pass(10_000);
  expect(inquiry.view.value.moment).toBe(138 + 9);

  worker.asked = [];
  for (const at of [13, 14, 15, 16]) inquiry.move({ kind: 'time', at });
  expect(inquiry.at.value).toBe(16);
  await pass(500);
  expect(worker.argsOf('move').map(({ move }) => move.at)).toEqual([13, 16]);
  expect(worker.argsOf('source')).toEqual([]);
});

test('a tick that the live run has reached since is replayed, and the pins follow', async () => {
  const { main, worker, open } = await start();
  const inquiry = await open();
  inquiry.pin('ticks', CELL);
  await pass(100);
  main.update(charged(30, 3, 3), 90);
  inquiry.move({ kind: 'time', at: 30 });
  await pass(1500);
  expect(worker.argsOf('ask').map(({ rerun }) => rerun.tape.slices)).toEqual([50, 90]);
  expect(inquiry.pins.value).toMatchObject([{ series: [{ text: '90' }], until: 30 }]);
});

test('closing while it is busy ends the process, and a late answer shows nothing', async () => {
  const { debug, stage, worker } = await start();
  await debug.open(stage.shown.value, AT_14);
  const inquiry = debug.inquiry.value;
  expect(inquiry.errands.busy.value).not.toBeNull();
  debug.close();
  await pass(1500);
  expect([debug.inquiry.value, inquiry.view.value, worker.rerun]).toEqual([null, null, null]);
  expect(worker.asked.map(([name]) => name)).toEqual(['ask', 'close']);
});

test('a second question keeps an idle worker, and overtakes a busy one', async () => {
  const { debug, stage, worker, open } = await start();
  await open();
  await debug.open(stage.shown.value, { kind: 'time', at: 15 });
  expect(worker.argsOf('close')).toHaveLength(0);
  debug.goToTime(16);
  await pass(1500);
  expect([worker.argsOf('close').length, debug.inquiry.value.at.value]).toEqual([1, 16]);
});

test.each(['dies', 'is cancelled'])(
  'after the worker %s, the next step goes on from the line on screen',
  async (mishap) => {
    const { worker, open } = await start();
    const inquiry = await open();
    inquiry.move(FORWARDS);
    await pass(100);
    if (mishap === 'dies') worker.rerun = null;
    inquiry.move(FORWARDS);
    inquiry.move(FORWARDS);
    await pass(1);
    if (mishap !== 'dies') inquiry.cancel();
    await pass(500);
    const { problem, busy } = inquiry.errands;
    expect([inquiry.view.value.moment, busy.value]).toEqual([141, null]);
    expect(problem.value).toBe(mishap === 'dies' ? 'The debugger’s process has stopped.' : null);
    inquiry.move(FORWARDS);
    await pass(1500);
    expect([inquiry.view.value.moment, problem.value]).toEqual([142, null]);
  },
);

test.each(['rebuild', 'restart', 'other run'])('a %s ends it and its process', async (cause) => {
  const { models, stage, debug, main, worker, open } = await start('/good');
  await open();
  expect(worker.rerun).not.toBeNull();
  if (cause === 'rebuild') main.rebuild('/good');
  else if (cause === 'restart') void stage.restart();
  else void stage.inspect('saved', recordingOf(TWO_JOBS));
  await settled(models);
  expect([debug.wayBack, worker.rerun]).toEqual([null, null]);
});

test('a branch says where it parts, and can be looked at without losing the comparison', async () => {
  const { models, stage, debug, worker, open } = await start();
  const inquiry = await open();
  inquiry.runFromHere('spin 1 &');
  await pass(100);
  const { summary, runs } = inquiry.branch.value;
  expect(summary).toContain(
    'After tick 2, B got “spin 1 &”. The runs part after tick 3: from 3 to 4, A ran a 3 in Q2, and B ran b 4',
  );
  expect(runs.map(({ rerun }) => rerun.tape.slices)).toEqual([50, 7]);

  void stage.inspect('B', runs[1].recording, runs[1].rerun);
  await opened(models);
  expect(debug.isShown.value).toBe(false);
  void debug.wayBack.run();
  await opened(models);
  expect([debug.inquiry.value, worker.argsOf('close')]).toEqual([inquiry, []]);
});

test('a saved run is said to have no machine', async () => {
  const { models, stage, messages, worker, open } = await start();
  void stage.inspect('saved', recordingOf(TWO_JOBS));
  await opened(models);
  expect([await open(), worker.asked]).toEqual([null, []]);
  expect(messages.current.value.text).toMatch(/^A saved run has no machine/);
});

test('an exercise opens only after the guess, and never while the course hides the source', async () => {
  const { models, exercises, stage, messages, debug, worker, open } = await start();
  void exercises.start(EXERCISES[0]);
  await opened(models);
  expect([await open(), worker.asked]).toEqual([null, []]);
  exercises.guess('gave up');
  expect(await open()).not.toBeNull();

  stage.setCoursePolicy({ ...HANDOUT_POLICY, hideSource: true });
  expect(debug.inquiry.value).toBeNull();
  await settled(models);
  worker.asked = [];
  expect([await open(), worker.asked]).toEqual([null, []]);
  expect(messages.current.value.text).toMatch(/hides the source/);

  void stage.openProject({ kernel: '/good' });
  await settled(models);
  expect(await open()).not.toBeNull();
});
