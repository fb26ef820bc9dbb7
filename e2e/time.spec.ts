import { join } from 'node:path';
import { readSettings } from '../main/files/settings';
import { Lab, expect, test } from './app';

const tickLines = async (lab: Lab) => (await lab.consoleText()).match(/Process spin/g)?.length ?? 0;
const currentTick = async (lab: Lab) => Number(await lab.page.getByRole('slider').inputValue());

test('a lecturer pauses the test and steps the real machine', async ({ lab }) => {
  await lab.setSpeed('0.1×');
  await lab.button('Run handout test').click();
  await expect(lab.region('Queues')).toContainText('spin 5');
  await lab.button('Pause').click();
  await expect(lab.button('Resume from pause')).toBeVisible();
  const paused = await currentTick(lab);
  expect(await tickLines(lab)).toBe(paused);

  await lab.button('Step').click();
  await expect.poll(() => currentTick(lab)).toBe(paused + 1);
  expect(await tickLines(lab)).toBe(paused + 1);

  const decisions = [1, 2, 3, 5, 7, 9, 12, 13, 14, 15, 17, 19, 21, 24];
  for (const tick of decisions.filter((at) => at > paused + 1).slice(0, 4)) {
    await lab.button('Next decision').click();
    await expect.poll(() => currentTick(lab)).toBe(tick);
  }

  await lab.setSpeed('Fastest');
  await lab.button('Resume from pause').click();
  await expect(lab.button('Stop')).toBeDisabled();
  expect(await tickLines(lab)).toBe(60);
});

test('scrubbing shows one moment in every pane, and says why that process ran', async ({ lab }) => {
  await lab.finishHandoutTest();
  await lab.page.getByRole('slider').fill('4');
  await expect(lab.region('Queues')).toContainText(
    /Q2 spin 3 running, 100 ms left spin 4 spin 5 Q3/,
  );
  await expect(lab.region('Queues')).toContainText('Next boost in 800 ms');
  await expect(lab.region('Timeline')).toContainText(
    'spin 3 ran because it was at the front of Q2',
  );
  await expect(lab.consoleRows).toHaveText(
    /spin 5 has consumed 100 ms in Q1\s*Process spin 3 has consumed 100 ms in Q2\s*$/,
  );

  await lab.button('Step').click();
  await expect(lab.region('Queues')).toContainText(
    /Q2 spin 4 running, 200 ms left spin 5 Q3\s*spin 3/,
  );
  await lab.button('Now').click();
  await expect(lab.consoleRows).toContainText('in Q5');
});

test('a console line and its bar choose each other, by mouse and by keyboard', async ({ lab }) => {
  await lab.finishHandoutTest();
  const line = (await lab.consoleRows
    .locator('> div', { hasText: 'in Q4' })
    .first()
    .boundingBox())!;
  await lab.page.mouse.click(line.x + 50, line.y + line.height / 2);
  await expect(lab.region('Timeline')).toContainText(
    'spin 5 ran because it was at the front of Q4',
  );
  await expect(lab.page.locator('.chosen-line')).toHaveCount(1);
  await expect(lab.region('Queues')).toContainText(/Q4\s*spin 5 running, 400 ms left/);

  await lab.region('Timeline').getByRole('img').focus();
  await lab.page.keyboard.press('ArrowLeft');
  await expect(lab.region('Timeline')).toContainText(
    'spin 5 ran because it was at the front of Q3',
  );
  await expect(lab.page.locator('.chosen-line')).toHaveCount(3);
});

test('the timeline shows a bar on hover, zooms with the wheel and pans by dragging', async ({
  lab,
}) => {
  await lab.finishHandoutTest();
  const { mouse } = lab.page;
  const chart = (await lab.region('Timeline').getByRole('img').boundingBox())!;
  const [x, y] = [chart.x + chart.width * 0.87, chart.y + chart.height * 0.53];
  await mouse.move(x, y);
  await expect(lab.page.getByRole('tooltip')).toHaveText(
    /spin 5 in Q4 for 400 ms\s*from tick 54 to 58/,
  );

  for (let notch = 0; notch < 8; notch++) await mouse.wheel(0, -120);
  await expect(lab.region('Timeline')).toContainText(/Boosts at ticks 48\./);
  await mouse.down();
  await mouse.move(chart.x + 120, y, { steps: 4 });
  await mouse.up();
  await expect(lab.region('Timeline')).toContainText(/Boosts at ticks 60\./);
  await lab.button('Follow').click();
  await expect(lab.region('Timeline')).toContainText('Boosts at ticks 0, 12, 24, 36, 48, 60.');
});

test('a trackpad zooms a little for a little, and pans with a sideways swipe', async ({ lab }) => {
  await lab.finishHandoutTest();
  const timeline = lab.region('Timeline');
  await timeline.getByRole('img').hover();
  for (let move = 0; move < 20; move++) await lab.page.mouse.wheel(0, -1);
  await expect(timeline).toContainText('Boosts at ticks 12, 24, 36, 48, 60.');
  for (let move = 0; move < 20; move++) await lab.page.mouse.wheel(10, 1);
  // The jobs end before tick 72, so that boost is not always drawn yet.
  await expect(timeline).toContainText(/Boosts at ticks 24, 36, 48, 60(, 72)?\./);
});

test('the slider keeps its scale, however long the machine has idled', async ({ lab }) => {
  await lab.finishHandoutTest();
  const slider = lab.page.getByRole('slider');
  await lab.setSpeed('5×');
  // Some hundred idle ticks. The assertion on the label below shows that they have passed.
  await lab.page.waitForTimeout(3000);
  await slider.fill('30');
  await lab.button('Pause').click();
  await expect(lab.button('Resume from pause')).toBeVisible();
  await expect(slider).toHaveAttribute('max', '60');
  await lab.button('Now').click();
  await expect(lab.region('Timeline')).toContainText(/Tick \d{3}/);
  await expect(slider).toHaveAttribute('max', '60');
});

test('a saved run is stepped and played', async ({ lab }) => {
  await lab.finishHandoutTest();
  await lab.answerDialogs(join(lab.home, 'a.mlfqrun'));
  await lab.menu('save-run');
  await expect(lab.page.locator('.toast')).toContainText('Saved to');
  await lab.menu('open-run');
  await expect(lab.region('Stamp')).toContainText('recorded run');
  for (let step = 0; step < 4; step++) await lab.button('Step').click();
  await expect(lab.region('Queues')).toContainText('spin 3 running, 100 ms left');
  await expect(lab.consoleRows).not.toContainText('in Q3');
  await lab.setSpeed('2×');
  await lab.button('Play').click();
  await expect(lab.button('Pause')).toBeVisible();
  await expect(lab.consoleRows).toContainText('in Q5');
  await expect(lab.button('Play')).toBeVisible();
  expect(await currentTick(lab)).toBe(60);
});

test('the console scales with the rest of the text when the window grows', async ({ lab }) => {
  const size = () =>
    lab.consoleRows.evaluate((rows) => parseFloat(getComputedStyle(rows).fontSize));
  expect(await size()).toBe(14);
  await lab.resize(1920, 1080);
  await expect.poll(size).toBeGreaterThan(17);
});

test('the theme and presentation mode last until the next launch', async ({ home }) => {
  const textSize = (lab: Lab) =>
    lab.page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
  const first = await Lab.launch(home);
  const normal = await textSize(first);
  await first.menu('toggle-theme');
  await first.menu('toggle-presentation');
  await expect.poll(() => textSize(first)).toBeGreaterThan(normal * 1.2);
  const theme = await first.page.locator('html').getAttribute('data-theme');
  await expect
    .poll(() => readSettings(join(home, 'settings.json')).settings)
    .toEqual({ theme, presentation: true });
  await first.app.close();

  const second = await Lab.launch(home);
  expect(await textSize(second)).toBeGreaterThan(normal * 1.2);
  await expect(second.page.locator('html')).toHaveAttribute('data-theme', theme!);
  await second.app.close();
});
