import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Lab } from '../app';

export async function captureWith(lab: Lab, choice: string) {
  await lab.button(choice === 'Capture' ? choice : 'Other pictures').click();
  if (choice !== 'Capture') await lab.page.getByRole('menuitem', { name: choice }).click();
  await expect(lab.page.locator('.toast')).toContainText('in the report');
  await lab.page.locator('.toast').getByLabel('Dismiss').click();
}

/** Oldest first. */
export function savedCaptures(home: string) {
  const folder = join(home, 'captures');
  return readdirSync(folder)
    .sort()
    .map((name) => readFileSync(join(folder, name)));
}

export async function exportFromWindow(lab: Lab, format: 'pdf' | 'docx') {
  const path = join(lab.home, `отчёт 1.${format}`);
  await lab.answerDialogs(path);
  await lab.button(`Export ${format.toUpperCase()}`).click();
  await expect(lab.page.locator('.toast')).toContainText(`Exported to ${path}`);
  return path;
}

/** Runs `mlfq-lab report` with no display. */
export function exportFromCli(home: string, name: string) {
  const path = join(home, name);
  const cli = join(__dirname, '..', '..', 'dist', 'cli.js');
  const env = {
    ...process.env,
    MLFQ_LAB_HOME: home,
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    FORCE_COLOR: undefined,
  };
  const options = { env, encoding: 'utf8' } as const;
  return { path, ...spawnSync(process.execPath, [cli, 'report', '--out', path], options) };
}
