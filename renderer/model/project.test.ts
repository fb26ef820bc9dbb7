import { beforeEach, expect, test } from 'vitest';
import { NO_BOOST_POLICY } from '../../core/lab/presets';
import { HANDOUT_TEST } from '../../core/policy/policy';
import { Recording } from '../../core/run/recording';
import { FakeMain, LOG, opened, pass, settled, useFakeClock } from '../testing/fake-main';

beforeEach(useFakeClock);

async function withProject(path = '/good') {
  const main = new FakeMain();
  const models = main.start();
  void models.files.openDropped(path);
  await settled(models);
  return { main, models, judgement: () => models.judge.judgement.value };
}

test('the next start opens the project under the course’s policy, and nothing else first', async () => {
  const { main, models } = await withProject();
  models.stage.setCoursePolicy(NO_BOOST_POLICY);
  await settled(models);
  main.boots = [];
  const next = main.start();
  expect(next.project.name.value).toBe('good');
  await opened(next);
  expect(main.boots.map(({ spec }) => spec)).toEqual([
    { kernel: '/good', fit: true, policy: NO_BOOST_POLICY },
  ]);
});

test('a project whose build is gone stays open with no machine, and boots once it is built', async () => {
  const { main } = await withProject();
  main.rebuild('/good', 'unbuilt');
  await pass(10_000);
  const models = main.start();
  await settled(models);
  expect(models.judge.stamp.value).toBe('no kernel is running');
  expect(models.project.refusal.value).toBe('/good has no kernel.');
  main.rebuild('/good', 'good');
  await settled(models);
  expect(models.judge.judgement.value).toMatchObject({ isTheirs: true, isOld: false });
});

test('a verdict stops counting when the build is replaced, and the new build gets its own', async () => {
  const { main, models, judgement } = await withProject();
  void models.stage.runHandoutTest();
  await opened(models);
  expect(judgement()).toMatchObject({ isTheirs: true, verdict: { outcome: 'follows' } });
  main.rebuild('/good', 'faulty');
  expect(judgement()).toMatchObject({ isTheirs: false, headline: 'An old build of good' });
  expect(models.judge.stamp.value).toBe('own kernel goo-1, old build');
  await pass(500);
  await opened(models);
  expect(judgement()).toMatchObject({ isTheirs: false, test: { state: 'running' } });
  expect(main.boots.at(-1).script.lines).toEqual([HANDOUT_TEST]);
  await settled(models);
  expect(judgement()).toMatchObject({ isTheirs: true, verdict: { outcome: 'broken' } });
});

test('the test of a build that is being replaced is stopped, and is not called failed', async () => {
  const { main, models, judgement } = await withProject();
  main.rebuild('/good');
  expect(main.stoppedTests).toBe(0);
  await pass(500);
  await opened(models);
  expect(judgement().test).toMatchObject({ state: 'running' });
  main.tell({ type: 'changing', message: 'make is at work' });
  await pass(5000);
  expect(main.stoppedTests).toBe(1);
  expect(judgement()).toMatchObject({ isOld: true, test: null });
  main.rebuild('/good', 'faulty');
  await settled(models);
  expect(judgement()).toMatchObject({ isTheirs: true, verdict: { outcome: 'broken' } });
});

test.each([
  ['an edited source', (main) => main.tell({ type: 'stale', message: 'proc.c changed' })],
  ['a new build that cannot boot', (main) => main.rebuild('/good', 'junk')],
])('%s makes the running build an old one', async (_, change) => {
  const { main, models, judgement } = await withProject();
  change(main);
  await settled(models);
  expect(judgement()).toMatchObject({ isOld: true, isTheirs: false });
});

test('a rebuild leaves a log in front, and takes away a test run of the old build', async () => {
  const { main, models, judgement } = await withProject('/faulty');
  const { finding } = judgement().verdict;
  await models.stage.show(models.judge.runWith(finding, judgement()), finding);
  expect(models.judge.findingShown.value).toEqual(finding);
  expect(models.judge.stamp.value).toBe('recorded run, own kernel fau-1');
  main.rebuild('/faulty');
  await settled(models);
  expect(models.judge.stamp.value).toBe('own kernel fau-2');
  void models.files.openDropped(LOG);
  main.rebuild('/faulty');
  await settled(models);
  expect(judgement().origin.kind).toBe('log');
  expect(models.machine.run.value.head.source.hash).toBe('fau-3');
});

test('a new policy judges the run again, and reboots nothing that has run a command', async () => {
  const { main, models, judgement } = await withProject();
  void models.stage.runHandoutTest();
  await opened(models);
  const boots = main.boots.length;
  models.stage.setCoursePolicy(NO_BOOST_POLICY);
  await settled(models);
  expect(main.boots).toHaveLength(boots);
  expect(judgement().policy).toEqual(NO_BOOST_POLICY);
  expect(judgement().run.recording.commands).toHaveLength(1);
});

test('a visit to an experiment does not cost the project its test, nor reach the report', async () => {
  const { models, judgement } = await withProject();
  void models.stage.experiment({ label: 'x', policy: NO_BOOST_POLICY, script: { lines: ['a'] } });
  await opened(models);
  expect(models.chosenRuns.isOthers(judgement().run)).toBe(true);
  expect(models.report.draft.value).toMatchObject({
    kernel: { hash: 'goo-1' },
    policy: { boostMs: 1200 },
  });
  void models.stage.goHome();
  await opened(models);
  expect(judgement().isTheirs).toBe(true);
});

test('a saved run of the open build does not hide the fault that its test found', async () => {
  const { models, judgement } = await withProject('/faulty');
  const { source, policy } = judgement().run.head;
  await models.stage.inspect('saved', new Recording(source, policy));
  expect(judgement().verdict.outcome).toBe('broken');
  await models.stage.inspect('saved', new Recording({ ...source, hash: 'other' }, policy));
  expect(judgement().verdict.outcome).toBe('inconclusive');
});

test('a save takes the build over from make, boots once, and runs the handout’s test', async () => {
  const { main, models, judgement } = await withProject();
  main.boots = [];
  main.save(models, '/good');
  expect(judgement()).toBeNull();
  await settled(models);
  expect(main.boots).toMatchObject([
    { spec: { kernel: '/good/goo-2' }, script: { lines: [HANDOUT_TEST] } },
  ]);
  expect(main.workspace.project).toEqual({ kernel: '/good', builder: 'app' });
  expect(judgement().isTheirs).toBe(true);
});

test('a save that does not build leaves the last build running, and never green', async () => {
  const { main, models, judgement } = await withProject();
  main.save(models, '/good', 'unbuilt');
  await settled(models);
  expect(models.project.refusal.value).toBe('It does not build: proc.c:7:1: error: oops');
  expect(models.judge.stamp.value).toBe('own kernel goo-1, old build');
  expect(judgement().isTheirs).toBe(false);
  main.save(models, '/good', 'good');
  await settled(models);
  expect([judgement().isTheirs, models.project.diagnostics.value]).toEqual([true, []]);
});
