import { beforeEach, expect, test } from 'vitest';
import { NO_BOOST_POLICY } from '../../core/lab/presets';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { Recording } from '../../core/run/recording';
import { TWO_JOBS } from '../../core/run/testing/two-jobs';
import { Run } from '../model/run';
import { FakeMain, LOG, opened, settled, useFakeClock } from '../testing/fake-main';

beforeEach(useFakeClock);

class WithStarters extends FakeMain {
  sourceOf(spec) {
    return { ...super.sourceOf(spec), ...(spec.kernel && { isStarter: true }) };
  }
}

test('the report compares the open starter project with the starter, until the user chooses', async () => {
  const models = new WithStarters().start();
  const codeAfterOpening = async (folder: string) => {
    void models.files.openDropped(folder);
    await settled(models);
    return models.code.source.value;
  };
  expect(await codeAfterOpening('/good')).toEqual({ kind: 'starter', folder: '/good' });
  expect(await codeAfterOpening('/faulty')).toEqual({ kind: 'starter', folder: '/faulty' });
  const code = { kind: 'git', folder: '/faulty', revision: 'main' } as const;
  models.report.edit({ code });
  expect(await codeAfterOpening('/good')).toEqual(code);
});

test('a policy that hides the source lasts through the editor and a restart, and reaches the report', async () => {
  const main = new FakeMain();
  const before = main.start();
  await settled(before);
  before.editedPolicy.load({ ...NO_BOOST_POLICY, hideSource: true });
  before.editedPolicy.loadPreset(HANDOUT_POLICY);
  before.stage.setCoursePolicy(before.editedPolicy.drafted.value.policy);
  await settled(before);

  const models = main.start();
  await settled(models);
  expect(models.editedPolicy.drafted.value.policy).toEqual({ ...HANDOUT_POLICY, hideSource: true });
  expect(models.desktop.isCoursePolicy(HANDOUT_POLICY)).toBe(true);
  models.report.edit({ code: { kind: 'bundled' } });
  expect(models.code.source.value).toBeNull();
  models.stage.setCoursePolicy(HANDOUT_POLICY);
  expect(models.code.source.value).toEqual({ kind: 'bundled' });
});

/** A window whose machine plays two jobs, after a line of the test's choosing. */
async function withRuns() {
  const main = new FakeMain();
  const models = main.start();
  await settled(models);
  const capture = (line: string) => {
    const jobs = TWO_JOBS.filter(({ kind }) => kind !== 'command');
    main.update([{ kind: 'command', line, at: 0 }, ...jobs], 2);
    models.chosenRuns.followCapture(models.stage.shown.value);
  };
  const open = async (path: string) => {
    void models.files.openDropped(path);
    await opened(models);
  };
  const restart = async () => {
    void models.stage.goHome();
    await opened(models);
  };
  const runs = () => models.report.draft.value.runs;
  const listed = () => runs().map(({ origin, title }) => `${origin} ${title}`);
  return { main, models, capture, open, restart, runs, listed };
}

test('a captured run replaces a look at the bundled kernel or its own repeat, and joins any other', async () => {
  const { models, capture, open, restart, runs, listed } = await withRuns();
  capture('spin 1');
  expect(listed()).toEqual(['bundled “spin 1”']);
  await open('/good');
  capture('spin 2');
  await restart();
  capture('spin 3');
  expect(listed()).toEqual(['live “spin 2”', 'live “spin 3”']);

  const [, before] = runs();
  await restart();
  capture('spin 3');
  expect(runs().map(({ id, events }) => [id === before.id, events === before.events])).toEqual([
    [false, false],
    [true, false],
  ]);
  models.chosenRuns.addShown();
  await restart();
  capture('spin 3');
  expect(runs()).toHaveLength(3);
});

test('a capture of the bundled kernel leaves the report about one’s own', async () => {
  const { models, capture, open } = await withRuns();
  await open('/good');
  capture('spin 1');
  const { source, policy, events } = models.stage.shown.value.recording.run;
  const bundled = new Recording({ ...source, origin: 'bundled', hash: 'b' }, policy, events);
  models.chosenRuns.followCapture(new Run({ kind: 'bundled' }, bundled));
  expect(models.report.draft.value.kernel).toEqual(source);
});

test('a run of another project replaces none of this one', async () => {
  const { capture, open, runs } = await withRuns();
  for (const folder of ['/good', '/faulty']) {
    await open(folder);
    capture('spin 1');
  }
  expect(runs()).toHaveLength(2);
});

test('a run gets its kernel’s test when that ends, even if the run has left the screen', async () => {
  const { models, capture, open, restart, runs } = await withRuns();
  await open('/faulty');
  capture('spin 1');
  expect(runs()[0].test).toBeNull();
  await restart();
  await settled(models);
  expect(runs()[0].test).toMatchObject({ origin: 'live', verdict: { rule: 'order' } });
});

test('a saved run is not live, even of the very kernel that is open, and neither is a log', async () => {
  const { models, capture, open, listed } = await withRuns();
  await open('/good');
  capture('spin 1');
  const { source, policy, events } = models.stage.shown.value.recording.run;
  const origin = { kind: 'recorded', name: 'friend.mlfqrun', followsCourse: true } as const;
  models.stage.takeRun(new Run(origin, new Recording(source, policy, events)));
  models.chosenRuns.followCapture(models.stage.shown.value);
  await open(LOG);
  models.chosenRuns.addShown();
  expect(listed()).toEqual(['live “spin 1”', 'saved “spin 1”', 'log out.txt']);
});

test('a deleted run does not come back by itself', async () => {
  const { models, capture, runs } = await withRuns();
  capture('spin 1');
  const [figure] = models.gallery.figures.value;
  await models.gallery.delete(figure);
  models.chosenRuns.catchUp();
  expect(runs()).toEqual([]);
});

test('progress that comes after an export has ended does not stay on screen', async () => {
  const { main, models } = await withRuns();
  const { exporter } = models;
  main.handlers['report.export'] = () => {
    main.send('report.export-progress', 'layout');
    throw new Error(`Failed at ${exporter.step.value}.`);
  };
  const failure = expect(exporter.exportAs('pdf')).rejects.toThrow('Failed at layout.');
  await opened(models);
  await failure;
  main.send('report.export-progress', 'write');
  expect(exporter.step.value).toBeNull();
});
