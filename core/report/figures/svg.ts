import { INK, TEXT_FONT } from '../formats/theme';
import { escapeMarkup } from '../markup';

/** In CSS pixels: just under the width of the text on either paper. */
export const DRAWING_WIDTH = 640;

export interface Drawing {
  svg: string;
  width: number;
  height: number;
  /** The picture in words, for those who cannot see it. */
  description: string;
}

type Attributes = Record<string, string | number>;

/** `children` is markup. Text goes through `label`. */
export function element(name: string, attributes: Attributes, children = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    return `${key}="${typeof value === 'number' ? round(value) : escapeMarkup(value)}"`;
  });
  return `<${name} ${pairs.join(' ')}>${children}</${name}>`;
}

/** Text of `size` pixels whose middle is at height `y`. */
export function label(text: string, x: number, y: number, size: number, more?: Attributes): string {
  const attributes = { x, y: y + size * 0.35, 'font-size': size, fill: INK, ...more };
  return element('text', attributes, escapeMarkup(text));
}

export function stroke(points: [number, number][], more?: Attributes): string {
  const d = `M${points.map(([x, y]) => `${round(x)} ${round(y)}`).join('L')}`;
  return element('path', { d, fill: 'none', stroke: INK, ...more });
}

/** A line whose last stretch, level or upright, ends in an arrowhead. */
export function arrow(points: [number, number][], more?: Attributes): string {
  const [[fromX, fromY] = [0, 0], [x, y] = [0, 0]] = points.slice(-2);
  const [dx, dy] = [Math.sign(x - fromX), Math.sign(y - fromY)];
  const [baseX, baseY] = [x - 7 * dx, y - 7 * dy];
  const head: [number, number][] = [
    [baseX + 3.5 * dy, baseY + 3.5 * dx],
    [x, y],
    [baseX - 3.5 * dy, baseY - 3.5 * dx],
  ];
  return (
    stroke([...points.slice(0, -1), [baseX, baseY]], { 'stroke-width': 1.3, ...more }) +
    stroke(head, { fill: INK, stroke: 'none' })
  );
}

export function drawing(height: number, description: string, shapes: string[]): Drawing {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${DRAWING_WIDTH} ${height}`,
    width: DRAWING_WIDTH,
    height,
    'font-family': TEXT_FONT,
    role: 'img',
    'aria-label': description,
  };
  const svg = element('svg', attributes, shapes.join(''));
  return { svg, width: DRAWING_WIDTH, height, description };
}

function round(value: number): number {
  return Math.round(value * 100) / 100;
}
