import { join } from 'node:path';
import { sandboxArguments } from '../../../main/launch/start-app';
import { withAttachedWindow } from '../../attach';
import { againstPeer, median } from '../measure';
import type { Row } from '../row';
import { bareWindow, expect } from '../window';

const RUNS = 7;
/** The page notes the moment itself, and the debugger stays away until after it. */
const ATTACH_AFTER_MS = 1200;

const PROMPT = { at: "performance.getEntriesByName('prompt')[0]?.startTime", shows: '$' };
const LOADED = { at: "performance.getEntriesByType('navigation')[0]?.loadEventEnd", shows: 'bare' };

function timeLaunch(
  { file, args }: { file: string; args: string[] },
  home: string,
  ready: { at: string; shows: string },
): Promise<number> {
  // Only the peer would spend time on these certificates: the app's fuses ignore the setting.
  const env = { ...process.env, MLFQ_LAB_HOME: home, NODE_EXTRA_CA_CERTS: undefined };
  const options = { env };
  const command = { file, args: [...args, '--remote-debugging-port=0'], options };
  const start = Date.now();
  return withAttachedWindow({ ...command, delayMs: ATTACH_AFTER_MS }, async (page) => {
    await expect(page.locator('h1:only-child, .xterm-rows')).toContainText(ready.shows);
    await expect.poll(() => page.evaluate(ready.at)).toBeTruthy();
    return (await page.evaluate<number>(`performance.timeOrigin + ${ready.at}`)) - start;
  });
}

export const row: Row = {
  table: 'Speed',
  position: 3,
  async measure(bench) {
    const app = { file: await bench.app(), args: sandboxArguments() };
    const bare = await bareWindow(bench);
    const home = join(bench.scratch, 'home');
    const ours = [];
    const theirs = [];
    // In turns, so that both meet the same load. The first of each warms the caches.
    for (let run = 0; run <= RUNS; run++) {
      ours.push(await timeLaunch(app, home, PROMPT));
      theirs.push(await timeLaunch(bare, home, LOADED));
    }
    const peer = { name: 'Bare window', ms: median(theirs.slice(1)) };
    return [
      againstPeer('Launch of the packaged app to a prompt', median(ours.slice(1)), peer, 1.5),
    ];
  },
};
