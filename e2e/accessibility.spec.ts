import { appendFileSync, copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { samplePath } from '../core/check/testing/samples';
import { writeXv6Tree } from '../main/build/testing/xv6-tree';
import { standIn } from '../main/own-kernel/testing/stand-ins';
import { testBuild } from '../main/own-kernel/testing/test-kernels';
import { expect, test, type Lab } from './app';
import { audit, violations } from './audit';

async function auditTabs(lab: Lab, ...names: string[]) {
  for (const name of names) {
    await lab.page.getByRole('tab', { name, exact: true }).click();
    await audit(lab, name.toLowerCase());
  }
}

test('the audit notices a fault', async ({ lab }) => {
  await lab.page.evaluate(() => document.querySelector('main')!.append(new Image()));
  expect(await violations(lab)).toContainEqual(expect.stringMatching(/^image-alt/));
});

test('axe finds nothing in the Run, Report and Class views', async ({ lab }) => {
  const { page } = lab;
  await audit(lab, 'first-screen');
  await lab.finishHandoutTest();
  await lab.button('Capture').click();
  await page.locator('.toast').getByLabel('Dismiss').click();
  await audit(lab, 'run');
  await page.getByLabel('Scrub back in time').fill('8');
  await lab.button('Table').click();
  await lab.kernelMenu.click();
  await audit(lab, 'run-scrubbed');
  await page.keyboard.press('Escape');
  await lab.button('Table').click();

  await lab.menu('view-report');
  await expect(lab.region('Preview')).toContainText('mlfq.c');
  await audit(lab, 'report');

  await lab.menu('view-class');
  await lab.answerDialogs(join(lab.home, 'missing.json'));
  await lab.menu('open-policy');
  await expect(page.getByRole('alert')).toContainText('no such file');
  await audit(lab, 'class-empty-with-error');
  await page.locator('.toast').getByLabel('Dismiss').click();
  const folder = join(lab.home, 'class');
  mkdirSync(folder);
  for (const name of ['bad-skips-a-queue.txt', 'good-default.txt', 'two-cpus.txt']) {
    copyFileSync(samplePath(name), join(folder, name));
  }
  await lab.answerDialogs(folder);
  await lab.menu('open-class');
  await expect(lab.region('Class')).toContainText('3 submissions:');
  await audit(lab, 'class');
  await lab.button('bad-skips-a-queue.txt').click();
  await expect(lab.region('Verdict')).toContainText('Line 4');
  await audit(lab, 'log');

  await lab.button('Back to the machine').click();
  await lab.setSpeed('Fastest');
  await lab.goTo('Exercises');
  await audit(lab, 'exercises');
  await lab.button('Exercise 4').click();
  await expect(lab.region('Verdict')).toContainText('Which rule does it break?');
  await expect(lab.consoleRows).toContainText('has consumed');
  await expect(lab.button('Stop')).toBeDisabled();
  await audit(lab, 'exercise');

  await lab.drop(testBuild('dwarf5'));
  await expect(lab.consoleRows).toContainText('test kernel');
  await lab.type('spin 60000; nullpointer');
  await expect(page.getByRole('alert')).toContainText('used a null');
  await audit(lab, 'own-kernel-crashed');

  await lab.drop(standIn('stays-in-the-same-queue'));
  await expect(lab.verdict).toContainText('The priority rule');
  await lab.verdict.getByText('The test’s runs').click();
  await audit(lab, 'own-kernel-broken');
  await lab.menu('toggle-presentation');
  await lab.button('Who runs next?').click();
  await expect(lab.region('Timeline')).toContainText('Pick 1 of');
  await audit(lab, 'presented-quiz');
});

test('axe finds nothing in the Code view', async ({ lab }) => {
  const { keyboard } = lab.page;
  await lab.menu('view-code');
  await audit(lab, 'code-empty');
  const folder = writeXv6Tree(join(lab.home, 'xv6'));
  await lab.drop(folder);
  await expect(lab.kernelMenu).toContainText('Your kernel');
  await lab.menu('view-code');
  await lab.page.getByRole('textbox', { name: 'proc.c' }).focus();
  await keyboard.press('Delete');
  await keyboard.insertText('int mistake = "a" + 1.0; // said\n');
  await lab.button('Show original').click();
  await lab.button('Find').click();
  await keyboard.type('include');
  // A build that fails is soon over, and the console is dimmed until then.
  appendFileSync(join(folder, 'proc.c'), 'unfinished');
  await expect(lab.verdict).toContainText('does not build');
  await expect(lab.button('Save mine over it')).toBeVisible();
  await expect(lab.page.getByRole('list', { name: 'Errors and warnings' })).toBeVisible();
  await audit(lab, 'code');
  await lab.button('Run handout test').click();
  await audit(lab, 'code-question');
});

test('axe finds nothing in the Lab and Help views', async ({ lab }) => {
  const { page } = lab;
  await lab.menu('view-lab');
  await audit(lab, 'lesson');
  await page.getByRole('radio').first().check();
  await lab.button('Run and find out').click();
  await expect(lab.button('Next lesson')).toBeVisible();
  await audit(lab, 'lesson-answered');
  await lab.button('Inspect').click();
  await lab.menu('view-lab');

  await auditTabs(lab, 'Workload', 'Metrics', 'Policy');
  await page.getByLabel('Boost period').fill('1250');
  await audit(lab, 'policy-refused');
  await auditTabs(lab, 'Compare');
  await lab.button('Compare runs').click();
  await expect(page.getByText('The runs first differ')).toBeVisible();
  await audit(lab, 'compared');

  await lab.menu('view-help');
  await auditTabs(lab, 'Guide', 'Rules', 'Source', 'Keyboard');
});
