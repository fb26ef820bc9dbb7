import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chromium, type Page } from '@playwright/test';

/**
 * Starts a command that ends up running Electron with `--remote-debugging-port=0`, lends its page,
 * closes the window, and waits for a clean exit. Unlike Playwright's own launcher it does not hold
 * the app back while it starts, and it attaches only after `delayMs`.
 */
export async function withAttachedWindow<T>(
  command: { file: string; args: string[]; options: SpawnOptions; delayMs?: number },
  use: (page: Page) => Promise<T>,
): Promise<T> {
  const child = spawn(command.file, command.args, {
    ...command.options,
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: 300_000,
  });
  const exited = once(child, 'exit');
  let log = '';
  try {
    const endpoint = await new Promise<string>((resolve, reject) => {
      child.stderr.on('data', (chunk) => {
        const address = /DevTools listening on (\S+)\s/.exec((log += String(chunk)))?.[1];
        if (address) resolve(address);
      });
      exited.then(() => reject(new Error(`No window opened.\n${log}`)), reject);
    });
    await new Promise((resolve) => setTimeout(resolve, command.delayMs ?? 0));
    const [context] = (await chromium.connectOverCDP(endpoint)).contexts();
    if (!context) throw new Error('Electron has no browser context.');
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    const result = await use(page).finally(() => page.close());
    const [status] = (await exited) as [number | null];
    if (status !== 0) throw new Error(`Closing the window gave exit status ${status}.\n${log}`);
    return result;
  } finally {
    child.kill();
  }
}
