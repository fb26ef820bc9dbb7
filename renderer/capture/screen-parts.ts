import { stampedPicture, type StampText } from './stamped-picture';

/** In CSS pixels of the window. All strips of one picture have the same left and right. */
interface Strip {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** The part of the window that holds these elements, less the rows of one that is left out. */
export function stripsOf(selector: string, without?: string): Strip[] {
  const boxes = boxesOf(selector);
  const [view] = boxesOf('main');
  if (!view || boxes.length === 0) throw new Error('That pane is not on screen.');
  const whole = {
    left: Math.max(view.left, Math.min(...boxes.map(({ left }) => left))),
    right: Math.min(view.right, Math.max(...boxes.map(({ right }) => right))),
    top: Math.max(view.top, Math.min(...boxes.map(({ top }) => top))),
    bottom: Math.min(view.bottom, Math.max(...boxes.map(({ bottom }) => bottom))),
  };
  const [gap] = without ? boxesOf(without) : [];
  const strips = gap
    ? [
        { ...whole, bottom: Math.min(whole.bottom, gap.top) },
        { ...whole, top: Math.max(whole.top, gap.bottom) },
      ]
    : [whole];
  const seen = strips.filter(({ top, bottom }) => bottom > top);
  if (seen.length === 0) throw new Error('That pane is not on screen. Scroll to it first.');
  return seen;
}

/** Those of which at least half is on screen. */
export function inView(selector: string): Element[] {
  const [view] = boxesOf('main');
  return [...document.querySelectorAll(selector)].filter((element) => {
    const { top, height } = element.getBoundingClientRect();
    const middle = top + height / 2;
    return !!view && height > 0 && middle > view.top && middle < view.bottom;
  });
}

function boxesOf(selector: string): DOMRect[] {
  const elements = [...document.querySelectorAll(selector)];
  return elements.map((it) => it.getBoundingClientRect()).filter(({ width }) => width > 0);
}

/** Those strips of a photograph of the window, one below the other, under the stamp. */
export async function cutOut(
  photo: Uint8Array,
  strips: Strip[],
  stamp: StampText,
): Promise<Uint8Array> {
  const image = await createImageBitmap(new Blob([photo as Uint8Array<ArrayBuffer>]));
  const scale = image.width / innerWidth;
  // Whole pixels are copied one to one, so that the text stays sharp.
  const pixels = (length: number): number => Math.round(length * scale);
  const size = {
    width: Math.max(...strips.map(({ left, right }) => right - left)),
    height: strips.reduce((sum, { top, bottom }) => sum + bottom - top, 0),
  };
  return stampedPicture(stamp, size, scale, (pen) => {
    let y = Math.round(pen.getTransform().f);
    pen.resetTransform();
    for (const { left, top, bottom } of strips) {
      const [width, height] = [pixels(size.width), pixels(bottom - top)];
      pen.drawImage(image, pixels(left), pixels(top), width, height, 0, y, width, height);
      y += height;
    }
  }).finally(() => image.close());
}
