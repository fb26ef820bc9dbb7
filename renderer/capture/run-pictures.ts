import { PAGE_COLUMNS, paginateConsole, type ConsoleRow } from '../../core/report/console-pages';
import type { Recording } from '../../core/run/recording';
import { styleToken } from '../shell/appearance';
import { stampedPicture, type Pen, type StampText } from './stamped-picture';

const FONT_SIZE = 13;
const CHAR_WIDTH = FONT_SIZE * 0.6;
const ROW_HEIGHT = 17;
const PADDING = 8;
const TEXT_LEFT = PADDING + 6 * CHAR_WIDTH;
const WIDTH = Math.ceil(TEXT_LEFT + PAGE_COLUMNS * CHAR_WIDTH + PADDING);
const SCALE = 2;
const COLOURS = { screen: '#0e1218', text: '#e6ebf3', number: '#a3aec0' };

export interface Picture {
  subject: string;
  png: Uint8Array;
}

/** The console from its first line to its last, drawn afresh with numbered lines. */
export async function* picturesOfRun(
  recording: Recording,
  stamp: StampText,
  ofWhat: string,
): AsyncGenerator<Picture> {
  const { lines } = recording.transcript;
  const pages = paginateConsole(lines.map(({ text }) => text));
  const charged = new Map(recording.schedule.ticks.map(({ tick, pid }) => [tick, pid]));
  const colourOf = ({ line }: ConsoleRow): string => {
    const pid = charged.get(lines[line - 1]?.at ?? NaN);
    return pid === undefined ? COLOURS.text : recording.colourOf(pid);
  };
  const total = pages.at(-1)?.at(-1)?.line;
  for (const rows of pages) {
    const size = { width: WIDTH, height: rows.length * ROW_HEIGHT + 2 * PADDING };
    const png = await stampedPicture(stamp, size, SCALE, (pen) => {
      pen.fillStyle = COLOURS.screen;
      pen.fillRect(0, 0, size.width, size.height);
      pen.font = `${FONT_SIZE}px ${styleToken('--mono')}`;
      rows.forEach((row, index) => drawRow(pen, row, index, colourOf(row)));
    });
    yield {
      subject: `The console, lines ${rows[0]?.line} to ${rows.at(-1)?.line} of ${total}${ofWhat}`,
      png,
    };
  }
}

function drawRow(pen: Pen, row: ConsoleRow, index: number, colour: string): void {
  const y = PADDING + (index + 0.5) * ROW_HEIGHT;
  pen.fillStyle = COLOURS.number;
  if (!row.continued) pen.fillText(String(row.line).padStart(4), PADDING, y);
  pen.fillStyle = colour;
  // Any spacing turns ligatures off, and the limit narrows a row of wide characters to fit.
  pen.letterSpacing = '0.001px';
  pen.fillText(row.text, TEXT_LEFT, y, WIDTH - TEXT_LEFT - 2);
}
