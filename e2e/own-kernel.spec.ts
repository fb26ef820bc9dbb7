import { cpSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createHash } from 'node:crypto';
import { standIn } from '../main/own-kernel/testing/stand-ins';
import { testBuild, testKernel, type Variant } from '../main/own-kernel/testing/test-kernels';
import { expect, inOneSitting, test, type Lab } from './app';

function buildFolder(home: string, variant: Variant) {
  const folder = join(home, 'my xv6');
  cpSync(testBuild(variant), folder, { recursive: true });
  return folder;
}

const stampOf = (variant: Variant) =>
  `own kernel ${createHash('sha256').update(testKernel(variant)).digest('hex').slice(0, 8)}`;

test('a student opens a build folder, rebuilds, and sees the last command again', async ({
  lab,
}) => {
  const folder = buildFolder(lab.home, 'dwarf5');
  const kernel = join(folder, 'kernel');
  await lab.answerDialogs(folder);
  await lab.button('Open your xv6…').click();
  await expect(lab.consoleRows).toContainText('test kernel');
  await expect(lab.region('Stamp')).toContainText(stampOf('dwarf5'));
  await lab.type('spin 220000');
  await expect(lab.consoleRows).toContainText('Process spin 3 has consumed 100 ms in Q2');

  const source = join(folder, 'proc.c');
  writeFileSync(source, '');
  utimesSync(source, new Date(), new Date(Date.now() + 60_000));
  await expect(lab.page.getByText('proc.c changed after the last build').first()).toBeVisible();

  writeFileSync(kernel, testKernel('rebuilt').subarray(0, 5000));
  await expect(lab.page.getByText(/previous build is still running.*cut off/)).toBeVisible();

  utimesSync(source, 0, 0);
  writeFileSync(kernel, testKernel('rebuilt'));
  await expect(lab.consoleRows).toContainText(/rebuilt kernel.*spin 220000.*in Q2/s);
  await expect(lab.region('Stamp')).toContainText(stampOf('rebuilt'));
  await expect(lab.page.getByText(/previous build|changed after/)).toHaveCount(0);
  expect(readFileSync(kernel).equals(testKernel('rebuilt'))).toBe(true);

  await lab.menu('use-bundled-kernel');
  await expect(lab.region('Stamp')).toContainText('bundled kernel');
});

test('a student takes the advice on spin, and is shown a wrong line and a panic', async ({
  lab,
}) => {
  await lab.drop(buildFolder(lab.home, 'dwarf5'));
  await expect(lab.consoleRows).toContainText('test kernel');
  await lab.setSpeed('Fastest');
  await lab.type('spin 60000');
  await lab.button('Use larger counts').click();
  await expect(lab.consoleRows).toContainText('in Q5');
  await expect(lab.button('Stop')).toBeDisabled();
  await expect(lab.page.getByText('too soon to show')).toHaveCount(0);

  await lab.type('wrongpid; spin 50000');
  await expect(lab.region('Verdict')).toContainText('names pid 2, which did not run then');
  await lab.type('nullpointer');
  await expect(lab.page.getByRole('alert')).toContainText(
    /follow_null \(faults\.c:\d+\) used a null/,
  );
});

test('a student’s silent kernel gets its lanes, and every rule is tested unasked', async ({
  lab,
}) => {
  const verdict = lab.region('Verdict');
  await lab.drop(standIn('silent-lists'));
  await expect(lab.region('Stamp')).toContainText('own kernel');
  await lab.setSpeed('Fastest');
  await lab.button('Run handout test').click();
  await expect(verdict).toContainText('Every rule that was exercised holds');
  await expect(verdict).toContainText('Your kernel prints no line like');
  await expect(lab.region('Queues')).toContainText(/boost (every|in)/i);
  await expect(lab.rules('follows')).toHaveCount(9);
  await expect(lab.greenBadge).toBeVisible();
  await lab.kernelMenu.click();
  await expect(lab.page.getByRole('menuitemradio', { checked: true })).toHaveText(
    'Automatic: heads',
  );
  await expect(lab.page.getByText('The machine is fitted to your spin')).toBeVisible();
});

test('each finding of a test shows the very run that it is in', async ({ lab }) => {
  const verdict = lab.region('Verdict');
  await lab.drop(standIn('stays-in-the-same-queue'));
  await expect(lab.region('Stamp')).toContainText('own kernel');
  await expect(verdict).toContainText('The priority rule');
  await expect(verdict.getByRole('img', { name: 'The fault in “Late arrivals”' })).toBeVisible();
  await verdict.getByRole('button', { name: /Late arrivals”/ }).click();
  await expect(lab.kernelMenu).toHaveText('Test run: Late arrivals');
  await expect(lab.region('Stamp')).toContainText('recorded run, own kernel');
  await verdict.getByText('The test’s runs').click();
  await lab.button('Jobs that end in mid-quantum: fault found (priority)').click();
  await expect(lab.kernelMenu).toContainText('Jobs that end');
  await expect(lab.region('Timeline')).toContainText(/ran from Q\d although spin \d+ was waiting/);

  // The slider goes to the moment that the queues show, and Now brings both back.
  const slider = lab.page.getByRole('slider');
  const end = (await slider.getAttribute('max'))!;
  const queuesThen = await lab.region('Queues').textContent();
  expect(Number(await slider.inputValue())).toBeLessThan(Number(end));
  await lab.button('Now').click();
  await expect(slider).toHaveValue(end);
  await expect(lab.region('Queues')).not.toHaveText(queuesThen!);
});

test('with only printed lines to go by, the queues do not claim that a job still waits', async ({
  lab,
}) => {
  await lab.drop(testBuild('no-debug-info'));
  await expect(lab.consoleRows).toContainText('test kernel');
  await lab.type('spin 60000');
  await expect(lab.region('Queues')).toContainText(/spin 3\s*last seen here, may have ended/);
  await expect(lab.region('Queues')).toContainText('Asleep not shown');
});

test('the chosen queue field is kept with the recent kernel', async ({ home }) => {
  const folder = buildFolder(home, 'renamed');
  const chosen = ({ page }: Lab) => page.getByRole('menuitemradio', { checked: true });
  await inOneSitting(home, async (lab) => {
    await lab.drop(join(folder, 'kernel'));
    await lab.type('spin 60000');
    await expect(lab.consoleRows).toContainText('has consumed');
    await lab.kernelMenu.click();
    await expect(chosen(lab)).toHaveText('Automatic: rung');
    await lab.page.getByRole('menuitemradio', { name: 'ticks_used' }).click();
    await lab.menu('use-bundled-kernel');
    await expect(lab.region('Stamp')).toContainText('bundled kernel');
  });
  await inOneSitting(home, async (lab) => {
    await expect(lab.region('Stamp')).toContainText('bundled kernel');
    await lab.kernelMenu.click();
    await lab.page.getByRole('menuitem', { name: /my xv6/ }).click();
    await expect(lab.region('Stamp')).toContainText('own kernel');
    await lab.kernelMenu.click();
    await expect(chosen(lab)).toHaveText('ticks_used');
  });
});

test('a kernel file with no disk beside it asks for one', async ({ lab }) => {
  const folder = buildFolder(lab.home, 'dwarf5');
  renameSync(join(folder, 'fs.img'), join(lab.home, 'elsewhere.img'));
  await lab.answerDialogs(join(lab.home, 'elsewhere.img'));
  await lab.drop(join(folder, 'kernel'));
  await expect(lab.region('Stamp')).toContainText('own kernel');
});
