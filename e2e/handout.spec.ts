import { readFileSync, readdirSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { HANDOUT_TEST } from '../core/policy/policy';
import { WORKED_EXAMPLE, tickLinesOf } from '../core/run/testing/handout-example';
import { expect, JOB_COLOURS, test } from './app';

type Box = { x: number; y: number; width: number; height: number };

function countPixels(picture: PNG, box: Box, matches: (colour: string) => boolean) {
  let found = 0;
  for (let y = Math.ceil(box.y); y < box.y + box.height; y++) {
    for (let x = Math.ceil(box.x); x < box.x + box.width; x++) {
      const at = 4 * (y * picture.width + x);
      const colour = picture.data.toString('hex', at, at + 3);
      if (matches(`#${colour}`)) found++;
    }
  }
  return found;
}

test('a student runs the handout test and captures a stamped picture @packaged', async ({
  lab,
}) => {
  await expect(lab.region('Stamp')).toContainText(userInfo().username);
  await expect(lab.region('Stamp')).toContainText(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC/);
  await expect(lab.region('Stamp')).toContainText(/bundled kernel [0-9a-f]{8}/);

  await lab.button('Run handout test').click();
  await expect(lab.region('Queues')).toContainText(/spin \d running/);
  await expect(lab.consoleRows).toContainText('in Q5');
  await expect(lab.button('Stop')).toBeDisabled();
  expect(tickLinesOf(await lab.consoleText())).toBe(WORKED_EXAMPLE);
  await expect(lab.region('Timeline')).toContainText('spin 3 Q3 9 12 300 ms');
  await expect(lab.region('Timeline')).toContainText('Boosts at ticks 0, 12, 24, 36, 48, 60');

  await lab.button('Capture').click();
  await lab.page.locator('.toast').getByRole('button', { name: 'Copy' }).click();
  const files = readdirSync(join(lab.home, 'captures')).filter((name) => name.endsWith('.png'));
  expect(files).toHaveLength(1);
  const picture = PNG.sync.read(readFileSync(join(lab.home, 'captures', files[0]!)));
  const boxOf = async (name: string) => (await lab.region(name).boundingBox())!;
  const [timeline, terminal] = [await boxOf('Timeline'), await boxOf('Console')];
  // The panes alone, under the stamp's band: narrow enough to print their text at over 8 points.
  const { width, height } = picture;
  expect(width).toBe(Math.round(timeline.width));
  const band = { x: 0, y: 0, width, height: 27 };
  for (const colour of JOB_COLOURS) {
    const chart = { ...band, y: band.height, height: 200 };
    expect(countPixels(picture, chart, (c) => c === colour)).toBeGreaterThan(1000);
  }
  const lines = { ...terminal, x: 0, y: height - Math.ceil(terminal.height) };
  expect(countPixels(picture, lines, (c) => c === JOB_COLOURS[2])).toBeGreaterThan(200);
  expect(countPixels(picture, band, (colour) => colour < '#60')).toBeGreaterThan(500);
  await expect
    .poll(() => lab.app.evaluate(({ clipboard }) => clipboard.readImage().getSize()))
    .toEqual({ width, height });
});

test('the console is a shell: typing, editing, pasting and stopping @packaged', async ({ lab }) => {
  const { keyboard } = lab.page;
  await keyboard.type('echo wrong');
  await keyboard.press('Control+u');
  await keyboard.type('echo onx');
  await keyboard.press('ArrowUp');
  await keyboard.press('Backspace');
  await lab.type('e two');
  await expect(lab.consoleRows).toContainText(/\$ echo one two\s*one two/);

  await lab.app.evaluate(({ clipboard }) => clipboard.writeText('echo\u00a0pasted | wc\r\n'));
  await keyboard.press('Control+v');
  await expect(lab.consoleRows).toContainText('1 1 7');

  await lab.type(HANDOUT_TEST);
  await expect(lab.consoleRows).toContainText(/Process spin \d+ has consumed 100 ms in Q2/);
  await expect(lab.region('Timeline')).toContainText(/spin \d+ Q2/);
  await lab.type('sleep 90000');
  await expect(lab.region('Queues')).toContainText(/Asleep.* sleep \d+/);
  await lab.button('Stop').click();
  await expect(lab.button('Stop')).toBeDisabled();
  await expect(lab.region('Queues')).not.toContainText(/spin|\bsleep \d/);
});

test('when the machine dies, the window says so and restarts it', async ({ lab }) => {
  await lab.type('echo before');
  await expect(lab.consoleRows).toContainText('before');
  process.kill(await lab.machinePid(), 'SIGKILL');
  await expect(lab.page.getByRole('alert')).toContainText("The machine's process has stopped");
  await expect(lab.consoleRows).toContainText('before');

  await lab.button('Restart the machine').click();
  await expect(lab.page.getByRole('alert')).toHaveCount(0);
  await lab.type('echo after | wc');
  await expect(lab.consoleRows).toContainText('1 1 6');
});

test('the page is sandboxed, and the main process checks what it sends', async ({ lab }) => {
  expect(await lab.page.evaluate('[typeof require, typeof process]')).toEqual([
    'undefined',
    'undefined',
  ]);
  expect(
    await lab.page.evaluate('bridge.request("machine.control", { type: "keys", text: 7 })'),
  ).toMatchObject({ ok: false });
  expect(await lab.page.evaluate('bridge.request("nothing.known")')).toMatchObject({ ok: false });
  expect(await lab.page.evaluate('window.open("app://lab/index.html")')).toBeNull();
});
