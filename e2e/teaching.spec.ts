import { expect, inOneSitting, test } from './app';

test('Metrics and Compare lead with the blackboard’s figures', async ({ lab }) => {
  const { page } = lab;
  await lab.setSpeed('Fastest');
  await lab.setCoursePolicy('No boost');
  await lab.goTo('Workload');
  for (const [job, length] of ['3', '10', '1'].entries()) {
    await page.getByLabel(`Length of job ${job + 1}`).fill(length);
  }
  await page.getByLabel('Arrival of job 3').fill('4');
  await lab.button('Run workload').click();
  await lab.goTo('Metrics');
  const turnarounds = page.locator('.figures tbody tr:not(.average) td:nth-child(3)');
  await expect(turnarounds).toHaveText(['400', '1400', '100']);

  await lab.goTo('Compare');
  await page.getByLabel('Run A').selectOption('No boost policy');
  await page.getByLabel('Run B').selectOption('Round-robin policy');
  await lab.button('Compare runs').click();
  await page.getByLabel('Whose figures').selectOption('Job 1, spin');
  const turnaround = page.getByRole('row', { name: 'Turnaround' }).getByRole('cell');
  await expect(turnaround).toHaveText(['400', '500']);
  await lab.button('Exact times').click();
  await expect(turnaround.first()).toHaveText(/^7\d\d$/);
});

test('a lecturer presents, and asks who runs next', async ({ lab }) => {
  const [timeline, quiz] = [
    lab.region('Timeline'),
    lab.page.getByRole('group', { name: 'Who runs next?' }),
  ];
  const before = (await timeline.boundingBox())!;
  await lab.menu('toggle-presentation');
  await expect(lab.verdict).toHaveCount(0);
  for (const name of ['Console', 'Timeline', 'Queues', 'Stamp']) {
    await expect(lab.region(name)).toBeInViewport({ ratio: 1 });
  }
  await expect(lab.button('Capture')).toBeHidden();
  expect((await timeline.boundingBox())!.width).toBeGreaterThan(1.5 * before.width);

  await lab.button('Who runs next?').click();
  for (const pid of [3, 4, 5]) {
    await quiz.getByRole('button', { name: new RegExp(` ${pid}$`) }).click();
    await expect(quiz).toContainText(`Right. spin ${pid} ran because it was at the front of Q1`);
    await lab.page.keyboard.press('Enter');
  }
  await expect(quiz).toContainText('Pick 4');
  await expect(lab.region('Queues')).toContainText(/Q2\s*spin 3 spin 4 spin 5\s*Q3/);
  await expect(lab.consoleRows).not.toContainText('in Q2');
  await expect(timeline.getByRole('cell', { name: 'Q1' }).last()).toBeAttached();
  await expect(timeline.getByRole('cell', { name: 'Q2' })).toHaveCount(0);
  await quiz.getByRole('button', { name: 'spin 5' }).click();
  await expect(quiz).toContainText('Not pid 5. spin 3 ran because it was at the front of Q2');
  await expect(lab.consoleRows).toContainText('spin 3 has consumed 100 ms in Q2');
  await lab.button('End the quiz').click();
  await expect(lab.region('Stamp')).not.toContainText('recorded');
});

test('progress in lessons and exercises is kept', async ({ home }) => {
  await inOneSitting(home, async (lab) => {
    await lab.goTo('Exercises');
    await lab.button('Exercise 2').click();
    await lab.button('boost').click();
    await lab.goTo('Lessons');
    await lab.page.getByRole('tab', { name: 'The handout’s test' }).press('ArrowRight');
    await lab.page.getByRole('radio', { name: '1500 ms' }).check();
    await lab.button('Run and find out').click();
    await expect(lab.button('Next lesson')).toBeVisible();
  });
  await inOneSitting(home, async (lab) => {
    await lab.menu('view-lab');
    await expect(lab.page.getByText('1600 ms. You predicted “1500 ms”.')).toBeVisible();
    await expect(lab.page.getByRole('tab', { name: /done$/ })).toHaveCount(1);
    await lab.goTo('Exercises');
    await expect(lab.page.getByRole('listitem').filter({ hasText: 'solved' })).toHaveText([
      'Exercise 2 ✓ solved',
    ]);
  });
});
