import type { Locator } from '@playwright/test';
import { PNG } from 'pngjs';
import { samplePath } from '../core/check/testing/samples';
import { HANDOUT_TEST } from '../core/policy/policy';
import { standIn } from '../main/own-kernel/testing/stand-ins';
import { expect, test, type Lab } from './app';
import { savedCaptures } from './report/actions';

const FAULT_RED = 'b01e26';
const boxOf = async (locator: Locator) => (await locator.boundingBox())!;
const overflowOf = (locator: Locator) =>
  locator.evaluate((it) => it.scrollHeight - it.clientHeight);

/** The colour of each pixel in a picture. */
function coloursIn(png: Buffer) {
  const { data } = PNG.sync.read(png);
  const colours = new Set<string>();
  for (let at = 0; at < data.length; at += 4) colours.add(data.toString('hex', at, at + 3));
  return colours;
}

async function expectRowsApart(lab: Lab) {
  const rows = lab.verdict.locator('.verdict > *, .finding > *');
  const spills = await rows.evaluateAll((all) =>
    all.flatMap((row) => {
      const next = row.nextElementSibling?.getBoundingClientRect().top ?? Infinity;
      const end = row.getBoundingClientRect().top + row.scrollHeight;
      return end > next + 1 ? row.textContent : [];
    }),
  );
  expect(await rows.count()).toBeGreaterThan(5);
  expect(spills).toEqual([]);
}

test('the verdict has room, and its fault is marked unasked', async ({ lab }) => {
  const timeline = lab.region('Timeline');
  await lab.drop(standIn('quantum-one-too-long'));
  await lab.setSpeed('Fastest');
  await lab.button('Run handout test').click();
  await expect(timeline).toContainText(/Ran: spin \d+ in Q\d\. Should have run: \w+ \d+ in Q\d/);
  await expect(lab.verdict).toContainText('The test’s runs');
  expect(coloursIn(await timeline.locator('canvas').screenshot())).toContain(FAULT_RED);
  await expect(lab.rules('broken')).toHaveText('✕ quantum');

  await lab.drop(standIn('stays-in-the-same-queue'));
  await expect(lab.verdict).toContainText('The priority rule is broken');
  expect(coloursIn(await lab.verdict.locator('canvas').screenshot())).toContain(FAULT_RED);
  for (const [width, height] of [
    [1280, 720],
    [1366, 768],
    [1920, 1080],
  ] as const) {
    await lab.resize(width, height);
    const area = (name: string) => boxOf(lab.region(name)).then((it) => it.width * it.height);
    for (const other of ['Console', 'Timeline', 'Queues']) {
      expect(await area('Verdict')).toBeGreaterThan(await area(other));
    }
    await expectRowsApart(lab);
    expect(await overflowOf(lab.page.locator('.run-view'))).toBe(0);
  }
  expect(await overflowOf(lab.verdict.getByRole('group', { name: 'Rules and findings' }))).toBe(0);
});

test('a crash shows its stack in one column, and no idle rules', async ({ lab }) => {
  await lab.resize(1920, 1080);
  await lab.drop(standIn('null-name-in-the-timer'));
  await expect(lab.verdict).toContainText('crashed');
  await expect(lab.verdict.getByRole('list', { name: 'Rules' })).toHaveCount(0);
  const lefts = await lab.verdict.locator('pre').evaluate((stack) => {
    const range = document.createRange();
    range.selectNodeContents(stack);
    return [...range.getClientRects()].filter(({ width }) => width > 0).map(({ left }) => left);
  });
  expect(lefts.length).toBeGreaterThan(2);
  expect(new Set(lefts).size).toBe(1);
});

test('one message shows at a time, covers nothing, stays out of captures and goes', async ({
  lab,
}) => {
  const banner = lab.page.locator('.banner');
  const before = await boxOf(lab.verdict);
  await lab.finishHandoutTest();
  await expect(banner).toContainText('Q6 cannot be reached');
  const notice = await boxOf(banner);
  await lab.button('Capture').click();
  await expect(banner).toContainText('The picture is saved');
  // The stamp's band is less tall than all that is left out, so the picture ends above the message.
  expect(PNG.sync.read(savedCaptures(lab.home)[0]!).height).toBeLessThan(notice.y - before.y);
  expect(await boxOf(lab.verdict)).toEqual(before);
  expect((await boxOf(banner)).y).toBeGreaterThan(before.y + before.height);

  await lab.button('Pause').click();
  await expect(lab.button('Resume from pause')).toBeVisible();
  await lab.type('ls');
  await expect(banner).toContainText('your keys wait');
  await lab.button('Resume from pause').click();
  await expect(banner).not.toContainText('your keys wait', { timeout: 5000 });
});

test('jobs that are on screen together differ in colour', async ({ lab }) => {
  await lab.type(`${HANDOUT_TEST} ${HANDOUT_TEST} spin 300000 &; spin 300000 &; spin 300000 &;`);
  const chips = lab.region('Queues').locator('.chip', { hasText: 'spin' });
  await expect(chips).toHaveCount(9);
  const colours = await chips.evaluateAll((all) => all.map((chip) => chip.style.background));
  expect(new Set(colours).size).toBe(9);
});

test('the console’s numbers are those that a finding cites, also past wrapped lines', async ({
  lab,
}) => {
  await lab.type(`echo ${'wrapped '.repeat(10)}`);
  await lab.type('echo last');
  await expect(lab.consoleRows).toContainText(/last\s*last\s*\$/);
  const numbers = lab.page.locator('.line-numbers span');
  await expect(numbers).toContainText(['1', '2', '', '3', '', '4', '5', '6']);
  await lab.drop(samplePath('bad-lower-queue-first.txt'));
  await expect(lab.verdict).toContainText('Line 6: pid 5 ran in Q3');
  await expect(lab.page.locator('.line-numbers .cited')).toHaveText('6');
  const firstInQ3 = lab.consoleRows.locator('> div', { hasText: 'in Q3' }).first();
  // The console may still be scrolling to that line, and its rows and numbers are drawn apart.
  await expect(async () => {
    const cited = await boxOf(lab.page.locator('.line-numbers .cited'));
    expect(cited.y).toBeCloseTo((await boxOf(firstInQ3)).y, 0);
  }).toPass({ timeout: 30_000 });
});

test('menus take arrow keys, and the focus is never dropped', async ({ lab }) => {
  const { keyboard } = lab.page;
  const focused = lab.page.locator(':focus');
  await lab.button('Other pictures').focus();
  for (const [key, item] of Object.entries({
    ArrowDown: 'console',
    ArrowUp: 'whole run',
    Home: 'console',
    End: 'whole run',
  })) {
    await keyboard.press(key);
    await expect(focused).toHaveText(`Capture the ${item}`);
  }
  await keyboard.press('Escape');
  await expect(lab.button('Other pictures')).toBeFocused();

  // Each of these buttons goes, or is disabled, because it was pressed.
  const press = async (button: Locator) => {
    await button.focus();
    await keyboard.press('Enter');
    await expect(button.and(lab.page.locator(':enabled'))).toHaveCount(0);
    await expect(focused).toBeVisible();
  };
  await lab.type('spin 9000000');
  await expect(lab.button('Stop')).toBeEnabled();
  await press(lab.button('Stop'));
  await lab.button('Copy all').click();
  await press(lab.page.locator('.toast').getByLabel('Dismiss'));
  await lab.goTo('Exercises');
  await press(lab.button('Exercise 1'));
  await press(lab.button('Show the answer'));
  await press(lab.button('Back to the bundled kernel'));
  await lab.region('Console').locator('textarea').focus();
  await lab.menu('view-help');
  await expect(lab.page.getByRole('main')).toBeFocused();
});
