import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { samplePath } from '../core/check/testing/samples';
import { testBuild } from '../main/own-kernel/testing/test-kernels';
import { expect, test } from './app';

test('a student learns why Q6 stays empty, reaches it, and changes the policy', async ({ lab }) => {
  const { page } = lab;
  await lab.finishHandoutTest();
  await expect(page.getByText('Q6 cannot be reached with a 1200 ms boost.')).toBeVisible();
  await lab.setSpeed('Fastest');
  await lab.button('Reach Q6: run without the boost').click();
  await expect(lab.consoleRows).toContainText('in Q6');
  await expect(lab.verdict).toContainText('by another policy than the course’s (No boost)');

  await lab.button('Course policy: Handout').click();
  await lab.button('Round-robin').click();
  await page.getByLabel('Quantum of queue 1').fill('250');
  await expect(page.getByRole('alert')).toContainText('whole number of 100 ms ticks');
  await expect(lab.button('Try it')).toBeDisabled();
  await page.getByLabel('Quantum of queue 1').fill('200');
  await lab.button('+ Add a queue').click();
  await page.getByLabel('Name of queue 2').fill('Slow');
  await page.getByText('Points for marking').click();
  await page.getByLabel('Points for quantum').fill('2.5');

  const file = join(lab.home, 'our policy.json');
  await lab.answerDialogs(file);
  await lab.button('Save policy…').click();
  await expect(page.getByText(`Saved to ${file}`)).toBeVisible();
  expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({
    quantaMs: [200, 300],
    points: { quantum: 2.5 },
  });
  await page.getByLabel('Points for quantum').fill('');
  await lab.button('Handout').click();
  await lab.button('Open policy…').click();
  await expect(page.getByLabel('Name of queue 2')).toHaveValue('Slow');
  await expect(page.getByText('Points for marking: 2.5 in all')).toBeVisible();
  await lab.button('Try it').click();
  await expect(lab.region('Queues')).toContainText('Slow');

  await lab.goTo('Workload');
  await lab.button('Remove job 3').click();
  await page.getByLabel('Length of job 1').fill('3');
  await page.getByLabel('Kind of job 2').selectOption('Interactive');
  await page.getByLabel('Length of job 2').fill('1');
  await page.getByLabel('Arrival of job 2').fill('4');
  await expect(page.getByLabel('Shell line')).toHaveText('spin 30000 &; after 4 interactive 5 &;');
  await lab.button('Run workload').click();
  await expect(lab.consoleRows).toContainText(/(in Q1.*){2}in Slow/);

  await lab.goTo('Rules', 'help');
  await expect(lab.region('The course’s rules')).toContainText('Q1 100 ms, Q2 200 ms');
});

test('an instructor swaps the boost for promotion, and a job climbs back', async ({ lab }) => {
  const { page } = lab;
  await lab.goTo('Policy');
  await page.getByLabel('Promote after').check();
  await expect(page.getByText('Not the course’s policy')).toBeVisible();
  await expect(lab.region('What it implies')).toContainText('No process is ever promoted');
  await page.getByLabel('Boost every').uncheck();
  await page.getByLabel('Quanta before a promotion').fill('0');
  await expect(page.getByRole('alert')).toContainText('before a promotion');
  await page.getByLabel('Quanta before a promotion').fill('1');
  await page.getByLabel('At most').fill('2');
  await expect(lab.region('What it implies')).toContainText('promoted after 2100 ms');
  await lab.button('Set as the course’s policy').click();
  await lab.menu('view-run');
  await expect(page.getByText('promotion after 1 quantum, at most 2 times')).toBeVisible();

  await lab.setSpeed('Fastest');
  await expect(lab.consoleRows).toContainText('$');
  await lab.type('spin 230000');
  await expect(lab.consoleRows).toContainText(/in Q6.*in Q1/);
  await lab.goTo('Rules', 'help');
  await expect(lab.region('The course’s rules')).toContainText('back to Q1 after 1 quantum in Q6');
  await lab.menu('view-report');
  await expect(lab.region('1. Implementation')).toContainText('at most 2 times');
});

test('a lesson is answered by a real run, and two policies are compared', async ({ lab }) => {
  const { page } = lab;
  await lab.goTo('Lessons');
  await page.getByRole('tab', { name: 'The handout’s test' }).press('ArrowRight');
  await expect(lab.button('Run and find out')).toBeDisabled();
  await page.getByRole('radio', { name: '1500 ms' }).check();
  await lab.button('Run and find out').click();
  await expect(page.getByText('1600 ms. You predicted “1500 ms”.')).toBeVisible();
  const barsInQ6 = (run: string) => lab.region(run).getByRole('cell', { name: 'Q6' });
  await expect(barsInQ6('Boost every 1600 ms')).toHaveCount(1);
  await expect(barsInQ6('Boost every 1500 ms')).toHaveCount(0);

  await lab.goTo('Compare');
  await page.getByLabel('Run B').selectOption('Textbook policy');
  await lab.button('Compare runs').click();
  await expect(page.getByText('The runs first differ at tick 13')).toBeVisible();
  await page.getByLabel('Whose figures').selectOption('Job 1, spin');
  const lastTicks = page.getByRole('row', { name: 'Last tick' }).getByRole('cell');
  await expect(lastTicks).toHaveText(['26', '22']);
});

test('a run is measured, saved and opened again whole @packaged', async ({ lab }) => {
  const { page } = lab;
  await lab.finishHandoutTest();
  const printed = await lab.consoleText();
  const file = join(lab.home, 'first run.mlfqrun');
  await lab.answerDialogs(file);
  await lab.menu('save-run');
  await expect(page.getByText(`Saved to ${file}`)).toBeVisible();
  await lab.menu('restart');
  await expect(lab.consoleRows).not.toContainText('spin');

  await lab.menu('open-run');
  await expect(lab.region('Stamp')).toContainText('recorded run');
  await expect(lab.consoleRows).toContainText('in Q5');
  expect(await lab.consoleText()).toBe(printed);

  await lab.goTo('Compare');
  await page.getByLabel('Run B').selectOption('A saved run…');
  await lab.button('Compare runs').click();
  await expect(page.getByText('The runs agree on all 60 ticks')).toBeVisible();

  await lab.goTo('Metrics');
  const figures = page.getByRole('row', { name: 'spin 3' }).getByRole('cell');
  await expect(figures).toContainText(['2600', '1000', '26']);
  await lab.button('Exact times').click();
  await expect(figures).toContainText([/^29\d\d$/, /^10\d\d$/, /^26$/]);
  const csv = join(lab.home, 'metrics.csv');
  await lab.answerDialogs(csv);
  await lab.button('Export CSV…').click();
  await expect(page.getByText(`Saved to ${csv}`)).toBeVisible();
  const rows = readFileSync(csv, 'utf8')
    .trim()
    .split('\r\n')
    .map((row) => row.split(','));
  const column = rows[0]!.indexOf('Last tick');
  expect(rows.slice(1, 4).map((row) => row[column])).toEqual(['26', '45', '60']);

  writeFileSync(file, readFileSync(file, 'utf8').slice(0, 5000));
  await lab.drop(file);
  await expect(page.getByRole('alert')).toContainText('is damaged: it is cut off');
  await expect(page.getByRole('row', { name: 'spin 5' })).toBeVisible();

  await lab.goTo('Source', 'help');
  await expect(page.getByRole('group', { name: 'Source code' })).toContainText('#include');
});

test('a student sets their own kernel, and then a log, against the bundled one', async ({
  lab,
}) => {
  const { page } = lab;
  await lab.drop(testBuild('dwarf5'));
  await expect(lab.consoleRows).toContainText('test kernel');
  await lab.goTo('Compare');
  await expect(page.getByLabel('Run A')).toHaveValue('kernel');
  await lab.button('Compare runs').click();
  await expect(page.getByText('A difference need not be a fault')).toBeVisible();
  await expect(lab.region('B: Handout')).toContainText('bundled kernel');
  const charged = page.getByRole('row', { name: 'Ticks charged' }).getByRole('cell');
  await expect(charged.last()).toHaveText((await charged.first().textContent())!);

  const reassurance = page.getByText('Q6 cannot be reached');
  await lab.drop(samplePath('good-default.txt'));
  await expect(reassurance).toBeVisible();
  await lab.drop(samplePath('bad-never-demotes.txt'));
  await expect(lab.region('Verdict')).toContainText('broken');
  await expect(reassurance).toHaveCount(0);

  await lab.drop(samplePath('good-no-boost.txt'));
  await expect(lab.kernelMenu).toHaveText('Log: good-no-boost.txt');
  await lab.setCoursePolicy('No boost');
  await expect(lab.region('Verdict')).toContainText('Every rule that was exercised holds');
  await lab.goTo('Compare');
  await page.getByLabel('Run A').selectOption('What the Run view shows');
  await lab.button('Compare runs').click();
  await expect(page.getByText('The runs agree on all 120 ticks')).toBeVisible();
});
