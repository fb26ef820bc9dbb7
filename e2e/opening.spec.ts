import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { standIn } from '../main/own-kernel/testing/stand-ins';
import { expect, test } from './app';

test('a run or a test that is started while a kernel opens gets that kernel', async ({ lab }) => {
  const verdict = lab.region('Verdict');
  const [good, faulty] = [standIn('silent-lists'), standIn('stays-in-the-same-queue')];
  await lab.setSpeed('Fastest');
  await lab.drop(good);
  await lab.menu('run-test');
  await expect(lab.page.getByText(/Your kernel from/)).toContainText(basename(good));
  await expect(verdict).toContainText('Your kernel prints no line like');

  await lab.drop(faulty);
  await lab.menu('test-thoroughly');
  await expect(lab.page.getByText(/This is a recorded run/)).toContainText(basename(faulty), {
    timeout: 90_000,
  });
  await expect(verdict).toContainText('The priority rule');
});

test('a restart does not hide that the kernel being opened was refused', async ({ lab }) => {
  const kernel = join(lab.home, 'kernel');
  for (const file of [kernel, join(lab.home, 'fs.img')]) writeFileSync(file, 'junk');
  await lab.drop(kernel);
  await lab.menu('restart');
  await expect(lab.page.locator('.toast')).toContainText('kernel');
  await expect(lab.region('Stamp')).toContainText('bundled kernel');

  await lab.menu('run-test');
  await expect(lab.consoleRows).toContainText('in Q1');
});
