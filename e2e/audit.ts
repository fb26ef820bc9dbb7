/** Set MLFQ_LAB_SCREENSHOTS to a folder to get a picture of every screen at three sizes as well. */
import { join } from 'node:path';
import axe from 'axe-core';
import { expect, type Lab } from './app';

export async function violations({ page }: Lab) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  return page.evaluate(async () => {
    const inPage = (window as unknown as { axe: typeof axe }).axe;
    const results = await inPage.run({ resultTypes: ['violations'] });
    return results.violations.flatMap(({ id, nodes }) =>
      nodes.map(({ target, failureSummary }) => `${id} at ${target.join(' ')}: ${failureSummary}`),
    );
  });
}

/** Checks what is on screen in both themes. */
export async function audit(lab: Lab, screen: string) {
  const root = lab.page.locator('html');
  const pictures = process.env.MLFQ_LAB_SCREENSHOTS;
  for (const theme of ['light', 'dark']) {
    if ((await root.getAttribute('data-theme')) !== theme) await lab.menu('toggle-theme');
    await expect(root).toHaveAttribute('data-theme', theme);
    expect.soft(await violations(lab), `${screen}, ${theme}`).toEqual([]);
    if (!pictures) continue;
    for (const [width, height] of [
      [1920, 1080],
      [1366, 768],
      [1280, 720],
    ] as const) {
      await lab.resize(width, height);
      await lab.page.waitForTimeout(300);
      await lab.page.screenshot({ path: join(pictures, `${screen}-${theme}-${height}.png`) });
    }
  }
}
