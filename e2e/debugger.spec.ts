import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { samplePath } from '../core/check/testing/samples';
import { HANDOUT_POLICY } from '../core/policy/policy';
import { createStarter } from '../main/starter/starter';
import { CRASHING, FAULTY } from '../main/starter/testing/schedulers';
import { expect, test, type Lab } from './app';
import { audit } from './audit';

const showMeWhy = (lab: Lab, region = 'Verdict') =>
  lab.region(region).getByRole('button', { name: 'Show me why' }).first();
const nextLine = (lab: Lab) => lab.region('Source').locator('.line-next');
const likelyLines = (lab: Lab) =>
  lab.region('Likely lines').getByRole('list', { name: 'Most telling first' }).getByRole('button');
const debuggers = (lab: Lab) =>
  lab.app.evaluate(({ app }) =>
    app.getAppMetrics().flatMap(({ name, pid }) => (name === 'MLFQ Lab debugger' ? pid : [])),
  );

async function openStarter(lab: Lab, scheduler: string) {
  const folder = join(lab.home, 'my lab');
  await createStarter(folder);
  writeFileSync(join(folder, 'scheduler.c'), scheduler);
  await lab.drop(folder);
}

async function chooseBar(lab: Lab, number: number) {
  await lab.region('Timeline').locator('canvas').focus();
  for (let bar = 0; bar < number; bar++) await lab.page.keyboard.press('ArrowRight');
}

test('from a broken rule to its line, a step back, an edit, and a kernel that follows', async ({
  lab,
}) => {
  const { page } = lab;
  const { keyboard } = page;
  await openStarter(lab, FAULTY['a quantum too long'][1]);
  await expect(lab.verdict).toContainText('rule is broken');
  expect(await debuggers(lab)).toEqual([]);
  await showMeWhy(lab).click();
  const faultyLine = likelyLines(lab).filter({ hasText: 'scheduler.c:8 ' }).first();
  await faultyLine.click();
  await expect(nextLine(lab)).toContainText('p->ticks_left = level + 2;');
  await expect(nextLine(lab)).toContainText(/pid \d+’s \S+ticks_left \d+ → \d+/);
  await expect(page.getByRole('list', { name: 'Call stack' })).toContainText('join');
  for (const name of ['Timeline', 'Likely lines', 'Variables', 'Source']) {
    await expect(lab.region(name)).toBeInViewport({ ratio: 1 });
  }

  await lab.button('Previous line').click();
  await expect(nextLine(lab)).toContainText('p->level = level;');
  await keyboard.type('nn');
  await expect(nextLine(lab)).toContainText('if (p->state != SLEEPING)');
  const left = page.getByRole('table', { name: 'Processes' }).getByRole('button', {
    name: /ticks_left \d+ → \d+/,
  });
  await lab.button('Pin a value').click();
  await left.click();
  await expect(page.getByRole('img', { name: /ticks_left: .* from tick \d/ })).toBeVisible();
  await audit(lab, 'debugger');
  await page.getByRole('button', { name: /^Unpin/ }).click();
  await expect(page.getByRole('img', { name: /ticks_left/ })).toHaveCount(0);
  await left.click();
  await expect(nextLine(lab)).toContainText('level + 2;');

  // A test run holds the shell, which the form says before anything is typed.
  await page.getByLabel('Go to a tick').fill('3');
  await expect(page.locator('.working')).toHaveCount(0);
  await lab.button('Run from here…').click();
  await expect(page.getByLabel('Stop the running jobs first')).toBeChecked();
  await keyboard.type('spin 20000 &\n');
  await expect(page.getByText(/B’s jobs were stopped.* B ran spin \d+ in Q1/)).toBeVisible();
  await keyboard.press('Escape');
  await expect(lab.region('Likely lines')).toBeFocused();
  for (let stop = 0; stop < 8; stop++) await keyboard.press('Tab');
  await expect(page.locator('.pane-source:focus-within')).toBeVisible();

  await faultyLine.click();
  await expect(nextLine(lab)).toContainText('level + 2;');
  await lab.button('Edit this line').click();
  await expect(page.getByRole('textbox', { name: 'scheduler.c', exact: true })).toBeFocused();
  await keyboard.press('Shift+End');
  await keyboard.insertText('p->ticks_left = level + 1;');
  await keyboard.press('ControlOrMeta+s');
  await expect(lab.greenBadge).toBeVisible();
  await expect.poll(() => debuggers(lab)).toEqual([]);
});

test('a bar of the bundled kernel, a branch from it, and where the debugger does not go', async ({
  lab,
}) => {
  const { page } = lab;
  const tick = lab.region('Timeline').locator('.scrubber-time');
  await lab.finishHandoutTest();
  await page.getByLabel('Scrub back in time').fill('3');
  await chooseBar(lab, 3);
  await showMeWhy(lab, 'Timeline').click();
  await expect(nextLine(lab)).toBeVisible();
  await expect(lab.button('Edit this line')).toHaveCount(0);
  await expect(lab.button('Pause')).toBeEnabled();
  await page.getByLabel('Go to a tick').fill('5');
  await expect(page.locator('.working')).toHaveCount(0);
  await expect(tick).toHaveText('Tick 5');

  // The worker's death costs one step, and no more.
  for (const pid of await debuggers(lab)) process.kill(pid, 'SIGKILL');
  await lab.button('Later decision').click();
  await expect(page.getByRole('alert')).toContainText('process has stopped');
  await lab.button('Later decision').click();
  await expect(tick).toHaveText('Tick 6');

  await lab.button('Run from here…').click();
  await page.keyboard.type('spin 20000 &\n');
  await expect(
    page.getByText(/After tick 6, B got “spin 20000 &”\. The runs part after tick \d+/),
  ).toBeVisible();
  await audit(lab, 'debugger-branch');
  await lab.button('Inspect').last().click();
  await expect(lab.consoleRows).toContainText('has consumed');
  await lab.button('Back to the comparison').click();
  await lab.button('Back to the source').click();
  await expect(tick).toHaveText('Tick 6');
  await lab.button('Close the debugger').click();
  await expect.poll(() => debuggers(lab)).toEqual([]);
  expect(await lab.consoleText()).not.toContain('spin 20000 &');

  await lab.drop(samplePath('bad-skips-a-queue.txt'));
  await showMeWhy(lab).click();
  await expect(page.getByText('A log has no machine')).toBeVisible();

  await lab.setSpeed('Fastest');
  await lab.goTo('Exercises');
  await lab.button('Exercise 3').click();
  await expect(lab.verdict).toContainText('Which rule does it break?');
  await expect(lab.consoleRows).toContainText('has consumed');
  await expect(lab.button('Stop')).toBeDisabled();
  await chooseBar(lab, 1);
  await expect(lab.region('Timeline').locator('.why')).toContainText('because');
  await expect(lab.button('Show me why')).toHaveCount(0);
  await lab.button('quantum').click();
  await showMeWhy(lab).click();
  await expect(likelyLines(lab).first()).toContainText('mlfq.c:');
  await expect(nextLine(lab)).toBeVisible();

  const policy = join(lab.home, 'policy.json');
  writeFileSync(policy, JSON.stringify({ ...HANDOUT_POLICY, hideSource: true }));
  await lab.drop(policy);
  await lab.button('Set as the course’s policy').click();
  await lab.menu('view-run');
  await showMeWhy(lab).click();
  await expect(page.getByText('hides the source of the bundled kernel')).toBeVisible();
  await expect(lab.region('Source')).toHaveCount(0);
  await expect.poll(() => debuggers(lab)).toEqual([]);
});

test('a crash opens at the line that caused it', async ({ lab }) => {
  await openStarter(lab, CRASHING['a null pointer'][1]);
  await expect(lab.verdict).toContainText('used a null pointer');
  await lab.verdict.locator('.crash').getByRole('button', { name: 'Show me why' }).click();
  await expect(nextLine(lab)).toContainText('queues[4].front->level = 0');
  await expect(lab.page.locator('.asked')).toContainText('used a null pointer');
  await lab.button('Run from here…').click();
  await lab.page.keyboard.press('Escape');
  await expect(lab.button('Run from here…')).toBeFocused();
  await lab.page.keyboard.press('Escape');
  await expect(showMeWhy(lab)).toBeFocused();
});
