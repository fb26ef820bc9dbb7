/**
 * A PDF has no lines, only pieces of text at places. They are taken in the order of the file, which
 * is how programs write columns and cells. Lines belong together only if each lies right under the last.
 */
import { GAP } from './document';

export interface Piece {
  str: string;
  /** From the text's space to the page's. */
  transform: number[];
  width: number;
}

/** Measured along the text and across it, so that a page may be turned. */
interface Line {
  text: string;
  start: number;
  end: number;
  height: number;
  size: number;
  angle: number;
}

// These are in font sizes.
const SPACE = 0.15;
const COLUMN_GAP = 2.5;
/** A little more than double spacing. */
const MAX_STEP = 2.9;
/** A step that is this many times its neighbour's parts two paragraphs or two cells. */
const UNEVEN = 1.12;

export function pageText(pieces: Piece[]): string {
  const lines = linesOf(pieces);
  const steps = lines.map((line, index) => stepTo(line, lines[index - 1]));
  const isApart = (step: number, index: number): boolean =>
    step === Infinity ||
    step > UNEVEN * Math.min(steps[index - 1] ?? Infinity, steps[index + 1] ?? Infinity);
  return lines
    .flatMap(({ text }, index) =>
      index > 0 && isApart(steps[index] ?? Infinity, index) ? [GAP, text] : [text],
    )
    .join('\n');
}

function linesOf(pieces: Piece[]): Line[] {
  const lines: Line[] = [];
  let hasSpace = false;
  for (const piece of pieces) {
    if (piece.str.trim() === '') {
      hasSpace ||= piece.str !== '';
      continue;
    }
    const [next, line] = [placed(piece), lines.at(-1)];
    if (line && continues(line, next)) {
      const gap = (next.start - line.end) / next.size;
      line.text += (gap > COLUMN_GAP ? '\t' : hasSpace || gap > SPACE ? ' ' : '') + next.text;
      line.end = next.end;
    } else lines.push(next);
    hasSpace = false;
  }
  return lines;
}

function placed({ str, transform, width }: Piece): Line {
  const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0] = transform;
  const angle = Math.atan2(b, a);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const start = x * cos + y * sin;
  const size = Math.hypot(c, d) || 1;
  return { text: str, start, end: start + width, height: y * cos - x * sin, size, angle };
}

function continues(line: Line, next: Line): boolean {
  const size = Math.max(line.size, next.size);
  const isLevel = Math.abs(line.height - next.height) < size / 2;
  return isParallel(line, next) && isLevel && next.start > line.end - size;
}

/** How far a line lies under the one before. Infinity if it lies anywhere else. */
function stepTo(line: Line, before: Line | undefined): number {
  if (!before || !isParallel(before, line)) return Infinity;
  const [step, size] = [before.height - line.height, Math.min(before.size, line.size)];
  const isUnder = line.start < before.end && before.start < line.end;
  return isUnder && step >= size / 2 && step <= MAX_STEP * size ? step : Infinity;
}

function isParallel(one: Line, other: Line): boolean {
  return Math.abs(one.angle - other.angle) < 0.05;
}
