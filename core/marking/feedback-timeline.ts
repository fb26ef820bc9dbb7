import { allQueues, queueName, type Policy } from '../policy/policy';
import { bar } from '../report/figures/bar';
import { DRAWING_WIDTH, drawing, element, label, stroke } from '../report/figures/svg';
import type { Row } from '../report/figures/timeline-rows';
import { INK, MUTED, RULE, SHADE } from '../report/formats/theme';

/** A stretch of one run. Times are in ticks since its first command. */
export interface Stretch {
  policy: Policy;
  rows: Row[];
  slices: { pid: number; queue: number | null; start: number; end: number }[];
  processes: { pid: number; name: string; colour: string }[];
  boosts: number[];
  mark?: Mark;
}

export interface Mark {
  what: 'fault' | 'crash';
  span: [from: number, to: number];
  /** Who should have had the CPU then, if its lane has room to show that. */
  due: { pid: number; queue: number } | null;
}

export const FAULT_COLOUR = '#b3261e';

const PLOT = { right: DRAWING_WIDTH - 18, top: 30 };
const LANE_HEIGHT = 20;
const AXIS_HEIGHT = 22;
const MAX_LANES = 10;
/** A pick that was charged no tick has next to no length. */
const LEAST_MARK_WIDTH = 8;
const CENTRED = { 'text-anchor': 'middle' };

/** One SVG for each row, in the look of the report's timeline, which has no way to mark a fault. */
export function drawStretch(stretch: Stretch): string[] {
  const { policy, slices, mark, rows } = stretch;
  const used = [...slices.map(({ queue }) => queue), ...(mark?.due ? [mark.due.queue] : [])];
  const known = used.some((it) => it !== null) ? allQueues(policy, used).slice(0, MAX_LANES) : [];
  const lanes = used.every((it) => it !== null && known.includes(it)) ? known : [...known, null];
  const names = lanes.map((queue) => laneName(policy, queue));
  const left = 14 + 6.2 * Math.max(...names.map((it) => it.length));
  const tickWidth = (PLOT.right - left) / Math.max(...rows.map(({ start, end }) => end - start));
  return rows.map((row) => drawRow(stretch, row, { lanes, names, left, tickWidth }));
}

/** A process's bar as a small picture, for a key. */
export function swatch({ pid, colour }: Stretch['processes'][number], nth: number): string {
  const size = { width: 40, height: LANE_HEIGHT - 4 };
  const attributes = { ...size, role: 'img', 'aria-label': `pid ${pid}` };
  return element('svg', attributes, bar({ x: 0, y: 0, ...size }, pid, nth, colour));
}

function laneName(policy: Policy, queue: number | null): string {
  if (queue === null) return 'Queue unknown';
  const quantum = policy.quantaMs[queue - 1];
  return queueName(policy, queue) + (quantum === undefined ? '' : ` · ${quantum} ms`);
}

interface Layout {
  lanes: (number | null)[];
  names: string[];
  left: number;
  tickWidth: number;
}

function drawRow(stretch: Stretch, { start, end }: Row, layout: Layout): string {
  const { lanes, names, left, tickWidth } = layout;
  const { policy, processes, mark } = stretch;
  const top = mark ? PLOT.top : PLOT.top / 2;
  const bottom = top + lanes.length * LANE_HEIGHT;
  const xOf = (time: number): number =>
    left + (Math.min(Math.max(time, start), end) - start) * tickWidth;
  const yOf = (queue: number | null): number =>
    top + (lanes.includes(queue) ? lanes.indexOf(queue) : lanes.length - 1) * LANE_HEIGHT;
  const upright = (x: number, more: Record<string, string | number>): string =>
    stroke(
      [
        [x, top - 2],
        [x, bottom + 3],
      ],
      more,
    );

  const shapes = lanes.flatMap((queue, lane) => [
    element('rect', {
      ...{ x: left, y: yOf(queue), width: xOf(end) - left, height: LANE_HEIGHT },
      ...{ fill: lane % 2 === 0 ? SHADE : 'none', stroke: RULE, 'stroke-width': 0.4 },
    }),
    label(names[lane] ?? '', left - 6, yOf(queue) + LANE_HEIGHT / 2, 10, { 'text-anchor': 'end' }),
  ]);
  const labelEvery = Math.ceil((String(end).length * 6 + 8) / tickWidth);
  for (let tick = start; tick <= end; tick++) {
    shapes.push(upright(xOf(tick), { stroke: RULE, 'stroke-width': 0.4 }));
    if ((tick - start) % labelEvery !== 0) continue;
    shapes.push(label(String(tick), xOf(tick), bottom + 11, 9.5, { ...CENTRED, fill: MUTED }));
  }
  const slices = stretch.slices.filter((it) => it.end > start && it.start < end);
  for (const { pid, queue, ...time } of slices) {
    const nth = processes.findIndex((it) => it.pid === pid);
    const [x, y] = [xOf(time.start), yOf(queue) + 2];
    const box = { x, y, width: xOf(time.end) - x, height: LANE_HEIGHT - 4 };
    shapes.push(bar(box, pid, nth, processes[nth]?.colour ?? SHADE));
  }
  let labelledUntil = 0;
  for (const x of stretch.boosts.filter((at) => at > start && at <= end).map(xOf)) {
    shapes.push(upright(x, { stroke: INK, 'stroke-width': 1.4, 'stroke-dasharray': '4 2' }));
    if (x < labelledUntil) continue;
    shapes.push(label('boost', x, top - 9, 9.5, CENTRED));
    labelledUntil = x + 32;
  }
  if (mark) {
    const [from, to] = [xOf(mark.span[0]), xOf(mark.span[1])];
    const width = Math.max(LEAST_MARK_WIDTH, to - from);
    const x = (from + to - width) / 2;
    const red = { fill: 'none', stroke: FAULT_COLOUR };
    const words = { ...CENTRED, fill: FAULT_COLOUR, 'font-weight': 700 };
    const frame = { x, y: top - 2, width, height: bottom - top + 4 };
    shapes.push(element('rect', { ...frame, ...red, 'stroke-width': 2 }));
    shapes.push(label(mark.what, x + width / 2, 8, 11, words));
    if (mark.due) {
      const y = yOf(mark.due.queue) + 3;
      const box = { x: x + 2, y, width: width - 4, height: LANE_HEIGHT - 6 };
      shapes.push(element('rect', { ...box, ...red, 'stroke-dasharray': '2 2' }));
      if (width > 20)
        shapes.push(label(String(mark.due.pid), x + width / 2, y + box.height / 2, 10, words));
    }
  }
  const turns = slices
    .filter((it) => it.end - it.start >= 0.5)
    .map(({ pid, queue }) => (queue === null ? pid : `${pid} in ${queueName(policy, queue)}`));
  return drawing(bottom + AXIS_HEIGHT, `Ticks ${start} to ${end}: ${turns.join(', ')}.`, shapes)
    .svg;
}
