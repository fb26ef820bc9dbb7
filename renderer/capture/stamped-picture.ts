import { stampTime } from '../../core/stamp';
import { styleToken } from '../shell/appearance';

export type Pen = OffscreenCanvasRenderingContext2D;

export interface StampText {
  username: string;
  source: string;
}

export interface Size {
  width: number;
  height: number;
}

const STAMP = { fontSize: 14, lineHeight: 19, padding: 8, paper: '#dfe5ee', ink: '#11151c' };
/** A narrow pane still needs room for its stamp. */
const MIN_WIDTH = 360;

/**
 * A PNG of what `paint` draws, with the stamp in a band of its own above it. `size` is in CSS
 * pixels, each of which becomes `scale` pixels.
 */
export async function stampedPicture(
  stamp: StampText,
  size: Size,
  scale: number,
  paint: (pen: Pen) => void,
): Promise<Uint8Array> {
  const { fontSize, lineHeight, padding } = STAMP;
  const width = Math.max(size.width, MIN_WIDTH);
  const font = `bold ${fontSize}px ${styleToken('--sans')}`;
  const canvas = new OffscreenCanvas(1, 1);
  const pen = canvas.getContext('2d') as Pen;
  pen.font = font;
  const lines = stampLines(stamp, (text) => pen.measureText(text).width <= width - 2 * padding);
  const band = lines.length * lineHeight + padding;

  canvas.width = Math.round(width * scale);
  canvas.height = Math.round((band + size.height) * scale);
  pen.scale(scale, scale);
  pen.fillStyle = STAMP.paper;
  pen.fillRect(0, 0, width, band + size.height);
  Object.assign(pen, { font, fillStyle: STAMP.ink, textBaseline: 'middle' });
  lines.forEach((line, index) => {
    pen.fillText(line, padding, padding / 2 + (index + 0.55) * lineHeight, width - 2 * padding);
  });
  pen.translate(0, band);
  paint(pen);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

function stampLines({ username, source }: StampText, fits: (text: string) => boolean): string[] {
  // The marks keep a right-to-left name from reordering the date beside it.
  const who = `\u2068${username}\u2069`;
  const lines = [who];
  for (const part of [stampTime(new Date()), source]) {
    const joined = `${lines.at(-1)}  ·  ${part}`;
    if (fits(joined)) lines[lines.length - 1] = joined;
    else lines.push(part);
  }
  return lines;
}
