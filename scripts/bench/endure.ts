import type { Lab } from '../../e2e/app';
import { duration } from './measure';
import type { Bench, Result } from './row';
import { megabytesOf, sampleDuring, untilConsoleShows, withLab } from './window';

const MEMORY_SAMPLE_MS = 250;

/** The longest time for which the page could not have answered a click. */
const WATCH_FOR_STALLS = `{
  window.longestStall = 0;
  let last = performance.now();
  setInterval(() => {
    const now = performance.now();
    window.longestStall = Math.max(window.longestStall, now - last);
    last = now;
  }, 10);
}`;

/** Puts a fresh app through an ordeal, after which its shell must still answer. */
export function endure(
  bench: Bench,
  work: string,
  ordeal: (lab: Lab) => Promise<void>,
): Promise<Result[]> {
  return withLab(bench, async (lab) => {
    await lab.page.evaluate(WATCH_FOR_STALLS);
    const { samples, outcome: elapsed } = await sampleDuring(
      () => megabytesOf(lab.app),
      MEMORY_SAMPLE_MS,
      async () => {
        const start = performance.now();
        await ordeal(lab);
        return performance.now() - start;
      },
    );
    const stall = await lab.page.evaluate<number>('longestStall');
    await lab.type('echo still here | wc');
    await untilConsoleShows(lab, /1 2 11/);

    const memory = `${samples[0]} MB before, ${Math.max(...samples)} at most, ${samples.at(-1)} after`;
    return [{ work, ours: `${duration(elapsed)}; ${memory}; longest stall ${duration(stall)}` }];
  });
}
