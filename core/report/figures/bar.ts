import { TEXT_ON_PROCESS_COLOUR as INK } from '../../schedule/colours';
import { element, label } from './svg';

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const SPACING = 7;
/** Strokes across a bar, as the distance that each leans: none, /, \, | and their pairs. */
const HATCHES = [[], [1], [-1], [0], [1, -1], [2.5], [-2.5]];

/**
 * A process's bar. In grey the colours look alike, so it also has its pid where that fits, and the
 * hatching of the `nth` process of the run. The strokes are drawn one by one, because PDF turns an
 * SVG pattern into pixels.
 */
export function bar(box: Box, pid: number, nth: number, fill: string): string {
  const { x, y, width, height } = box;
  const outline = { stroke: INK, 'stroke-width': Math.min(0.6, Math.max(0.15, width / 4)) };
  const shapes = [element('rect', { ...box, fill, ...outline })];
  const d = (HATCHES[nth % HATCHES.length] ?? []).map((lean) => hatch(box, lean * height)).join('');
  if (d) shapes.push(element('path', { d, stroke: INK, 'stroke-width': 0.35 }));

  const textWidth = String(pid).length * 6 + 5;
  if (width >= textWidth) {
    const plate = { x: x + (width - textWidth) / 2, y: y + 1.5, width: textWidth };
    const bold = { 'text-anchor': 'middle', 'font-weight': 700, fill: INK };
    shapes.push(element('rect', { ...plate, height: height - 3, rx: 2, fill: '#ffffff' }));
    shapes.push(label(String(pid), x + width / 2, y + height / 2, 10, bold));
  }
  return shapes.join('');
}

/** Parallel strokes that move `lean` to the right on their way up, cut at the sides of the box. */
function hatch({ x, y, width, height }: Box, lean: number): string {
  const step = SPACING * Math.max(1, Math.abs(lean) / height);
  let path = '';
  for (let foot = step / 2 - Math.max(0, lean); foot < width - Math.min(0, lean); foot += step) {
    const [from, to] = [foot, foot + lean].map((along, end) => {
      const inside = Math.min(Math.max(along, 0), width);
      const rise = lean === 0 ? end : (inside - foot) / lean;
      return `${(x + inside).toFixed(1)} ${(y + height * (1 - rise)).toFixed(1)}`;
    });
    path += `M${from}L${to}`;
  }
  return path;
}
