import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sample, samplePath } from '../core/check/testing/samples';
import { expect, test } from './app';

test('a student watches the verdict form, then tests the kernel thoroughly', async ({ lab }) => {
  const verdict = lab.region('Verdict');
  await expect(verdict).toContainText('Nothing to judge yet');
  await lab.finishHandoutTest();
  await expect(verdict).toContainText('Every rule that was exercised holds');
  await expect(lab.rules('not shown')).toHaveText([/queues/, /round-robin/]);
  await expect(verdict).toContainText('A boost cuts the running quantum short');

  await lab.button('Test thoroughly').click();
  await expect(verdict).toContainText('Late arrivals: no fault', { timeout: 90_000 });
  await expect(lab.rules('follows')).toHaveCount(9);
  await expect(verdict).toContainText('The bundled kernel, not yours');
  await expect(lab.greenBadge).toHaveCount(0);
});

test('a student drops a log, goes to its fault, and pastes one from another term', async ({
  lab,
}) => {
  const verdict = lab.region('Verdict');
  await lab.drop(samplePath('bad-last-queue-never-rotates.txt'));
  await expect(lab.region('Stamp')).toContainText('log, not a run');
  await expect(verdict).toContainText('The boost rule');
  await expect(lab.page.locator('.line-numbers .cited')).toHaveText('14');
  await lab.page.getByRole('slider').fill('3');
  await expect(lab.consoleRows).not.toContainText('in Q3');
  await verdict.getByRole('button', { name: /^Line 14: pid 7 ran in Q3/ }).click();
  await expect(lab.consoleRows).toContainText('spin 7 has consumed 100 ms in Q3');
  await expect(lab.region('Timeline')).toContainText(/spin 7.*Q3/);

  await lab.app.evaluate(
    ({ clipboard }, text) => clipboard.writeText(text),
    sample('good-from-q0.txt'),
  );
  await lab.region('Console').locator('textarea').press('ControlOrMeta+V');
  await expect(verdict).toContainText('The log was made under another policy');
  await lab.button('See that policy in the editor').click();
  await lab.button('Set as the course’s policy').click();
  await lab.menu('view-run');
  await expect(verdict).toContainText('Every rule that was exercised holds');
  await expect(lab.region('Queues')).toContainText('Q0');
});

test('an exercise keeps its verdict back until the student has guessed', async ({ lab }) => {
  const verdict = lab.region('Verdict');
  await lab.setSpeed('Fastest');
  await lab.goTo('Exercises');
  await lab.button('Exercise 4').click();
  await expect(lab.consoleRows).toContainText('has consumed');
  await expect(lab.button('Stop')).toBeDisabled();
  await expect(verdict).toContainText('Which rule does it break?');
  await expect(verdict).not.toContainText('was waiting');
  await expect(lab.region('Timeline')).not.toContainText('Should have run');
  await lab.button('priority').click();
  await expect(lab.region('Timeline')).toContainText('Should have run');
  await expect(verdict).toContainText(
    'Right. The bug: The scheduler searches from the lowest queue up.',
  );
  await expect(verdict).toContainText('pid 3 ran in Q2 while pid 4 was waiting in Q1');
  await lab.button('Back to the bundled kernel').click();
  await expect(verdict).toContainText('Nothing to judge yet');
});

test('an instructor marks a class folder and exports the table @packaged', async ({ lab }) => {
  const folder = join(lab.home, 'class');
  mkdirSync(join(folder, 'Ωmega'), { recursive: true });
  mkdirSync(join(folder, 'no kernel'));
  copyFileSync(samplePath('bad-skips-a-queue.txt'), join(folder, '=1+1.txt'));
  copyFileSync(samplePath('good-utf16.txt'), join(folder, 'Ωmega', 'out.log'));
  for (const file of ['kernel', 'fs.img']) writeFileSync(join(folder, 'no kernel', file), 'junk');
  await lab.answerDialogs(folder);
  await lab.menu('open-class');
  await expect(lab.region('Class')).toContainText(
    '3 submissions: 1 follows the policy, 1 broken, 1 unreadable.',
  );

  const csv = join(lab.home, 'marks.csv');
  await lab.answerDialogs(csv);
  await lab.button('Export CSV…').click();
  await expect(lab.page.getByText(`Saved to ${csv}`)).toBeVisible();
  expect(readFileSync(csv, 'utf8')).toContain("\r\n'=1+1.txt,broken,demotion,4,");

  await lab.button('=1+1.txt').click();
  await expect(lab.region('Verdict')).toContainText('Line 4: pid 5 ran in Q3');
});
