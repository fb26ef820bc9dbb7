import type { Lab } from '../../../e2e/app';
import { medianOf, underMs } from '../measure';
import type { Row } from '../row';
import { expect, paste, withLab } from '../window';

/** Each job wakes in every tick for a short slice, which is the quickest way to many real ones. */
const JOBS = 'interactive 2050 1 1 &\n'.repeat(50);
const FRAMES = 60;

type Gesture = 'pan' | 'zoom';

async function slicesInView(lab: Lab): Promise<number> {
  const caption = await lab.region('Timeline').locator('caption').textContent();
  return Number(/of (\d+) slices in view/.exec(caption ?? '')?.[1]);
}

/** From the input event to the end of the frame's script, layout and painting. */
function timeFrame(lab: Lab, gesture: Gesture, forwards: boolean): Promise<number> {
  const canvas = lab.region('Timeline').locator('canvas');
  return canvas.evaluate(
    async (element: HTMLCanvasElement, [kind, ahead]) => {
      const pictureBefore = element.toDataURL();
      const { left, top, width } = element.getBoundingClientRect();
      const place = { clientX: left + width / 2, clientY: top + 50, cancelable: true };
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      element.dispatchEvent(
        kind === 'zoom'
          ? new WheelEvent('wheel', { ...place, deltaY: ahead ? -100 : 100 })
          : new KeyboardEvent('keydown', {
              key: ahead ? 'ArrowRight' : 'ArrowLeft',
              shiftKey: true,
            }),
      );
      // A message that is posted in an animation callback arrives when the frame has been painted.
      const { port1, port2 } = new MessageChannel();
      port1.postMessage(null);
      await new Promise((resolve) => (port2.onmessage = resolve));
      const elapsed = performance.now() - start;
      if (element.toDataURL() === pictureBefore) throw new Error(`The ${kind} drew nothing new.`);
      return elapsed;
    },
    [gesture, forwards] as const,
  );
}

export const row: Row = {
  table: 'Speed',
  position: 6,
  measure: (bench) =>
    withLab(bench, async (lab) => {
      await lab.setSpeed('Fastest');
      await paste(lab, JOBS);
      await expect(lab.button('Stop')).toBeEnabled();
      await expect(lab.button('Stop')).toBeDisabled();
      await lab.button('Pause').click();
      const results = [];
      for (const gesture of ['pan', 'zoom'] as const) {
        await lab.button('Fit').click();
        await expect.poll(() => slicesInView(lab)).toBeGreaterThanOrEqual(100_000);
        let frame = 0;
        const ms = await medianOf(FRAMES, () => timeFrame(lab, gesture, frame++ % 2 === 0));
        results.push(
          underMs(`A frame of timeline ${gesture}, from 100,000 slices in view`, ms, 16),
        );
      }
      return results;
    }),
};
