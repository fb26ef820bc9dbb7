import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { samplePath } from '../core/check/testing/samples';
import { standIn } from '../main/own-kernel/testing/stand-ins';
import { expect, test, type Lab } from './app';

test('a run that is started while a kernel opens gets that kernel', async ({ lab }) => {
  const good = standIn('silent-lists');
  // Checked at every frame, since the opening could fall between two of `expect`'s polls.
  const wasVisible = lab.page.waitForFunction(
    (name) => document.querySelector('.pane-verdict')?.textContent.includes(`Opening ${name}…`),
    basename(good),
  );
  await lab.setSpeed('Fastest');
  await lab.drop(good);
  await lab.button('Run handout test').click();
  await wasVisible;
  await expect(lab.kernelMenu).toHaveText(`Your kernel: ${basename(good)}`);
  await expect(lab.consoleRows).toContainText('spin 300000');
  await expect(lab.verdict).toContainText('Your kernel prints no line like');
});

test('a refusal stays until a kernel opens, and the old machine goes on', async ({ lab }) => {
  const kernel = join(lab.home, 'kernel');
  for (const file of [kernel, join(lab.home, 'fs.img')]) writeFileSync(file, 'junk');
  await lab.drop(kernel);
  await lab.menu('restart');
  await expect(lab.page.locator('.toast')).toContainText(kernel);
  await expect(lab.region('Stamp')).toContainText('bundled kernel');
  await lab.menu('run-test');
  await expect(lab.consoleRows).toContainText('in Q1');

  await lab.drop(standIn('lists'));
  await expect(lab.region('Stamp')).toContainText('own kernel');
  await expect(lab.page.getByRole('alert')).toHaveCount(0);
});

/** renderer/model/races.test.ts tries thousands of orders. This tries a few on the real processes. */
test('after rapid random actions, the window shows what was last asked for', async ({ lab }) => {
  const [good, faulty] = [standIn('lists'), standIn('never-boosts')];
  let asked = { project: '', isLog: false, policy: 'Handout' };
  const actions: Record<string, (lab: Lab) => Promise<Partial<typeof asked>>> = {
    good: () => lab.drop(good).then(() => ({ project: good, isLog: false })),
    faulty: () => lab.drop(faulty).then(() => ({ project: faulty, isLog: false })),
    log: () => lab.drop(samplePath('good-default.txt')).then(() => ({ isLog: true })),
    close: () => lab.menu('use-bundled-kernel').then(() => ({ project: '', isLog: false })),
    test: () => lab.menu('run-test').then(() => ({ isLog: false })),
    async policy() {
      const policy = asked.policy === 'Handout' ? 'No boost' : 'Handout';
      await lab.setCoursePolicy(policy);
      return { policy };
    },
  };
  const burst = fc.shuffledSubarray(Object.keys(actions), { minLength: 4 });
  const seen = new Set<string>();
  for (const names of fc.sample(burst, { seed: 1, numRuns: 5 })) {
    for (const name of names) asked = { ...asked, ...(await actions[name]!(lab)) };
    const { project, isLog, policy } = asked;
    const [stamp, whose] = isLog
      ? ['log, not a run', 'The log good-default.txt']
      : project
        ? ['own kernel', `Your kernel, ${basename(project)}`]
        : ['bundled kernel', 'The bundled kernel, not yours'];
    seen.add(stamp);
    await expect(lab.region('Stamp'), names.join()).toContainText(stamp);
    await expect(lab.verdict.getByRole('status')).toContainText(whose);
    await expect(lab.button(`Course policy: ${policy}`)).toBeVisible();
    if (!isLog && !project) continue;
    const hasBoost = isLog || project === good;
    const follows = hasBoost === (policy === 'Handout');
    await expect(lab.verdict.locator('.verdict-badge')).toContainText(
      follows ? 'follows' : 'broken',
    );
    await expect(lab.greenBadge).toHaveCount(Number(follows));
  }
  expect(seen.size).toBe(3);
});
