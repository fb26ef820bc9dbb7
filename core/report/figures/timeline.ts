import { allQueues, queueName } from '../../policy/policy';
import { processColour } from '../../schedule/colours';
import { INK, MUTED, RULE, SHADE } from '../formats/theme';
import type { RunSummary } from '../run-summary';
import { bar } from './bar';
import { DRAWING_WIDTH, drawing, element, label, stroke, type Drawing } from './svg';
import { wrapAtBoosts, type Row } from './timeline-rows';

const PLOT = { right: DRAWING_WIDTH - 18, top: 14 };
const LANE_HEIGHT = 16;
const AXIS_HEIGHT = 22;
const MAX_LANES = 12;
const LEGEND = { columns: 5, rowHeight: 20, most: 40 };

interface Layout {
  /** Queue numbers from top to bottom. `null` holds slices whose queue is not known. */
  lanes: (number | null)[];
  left: number;
  tickWidth: number;
  /** The processes, in order of first appearance. */
  pids: number[];
}

/** A legend, and then one drawing for each row of the timeline. */
export function drawTimeline(run: RunSummary): { drawings: Drawing[]; caption: string } {
  const { ticks, rows } = wrapAtBoosts(run);
  const drawnUntil = rows.at(-1)?.end ?? 0;
  const slices = run.slices.filter((slice) => slice.start < drawnUntil);
  const lanes = lanesOf(run);
  const left = 12 + Math.max(...lanes.map((queue) => roomFor(laneName(run, queue))));
  const pids = [...new Set(slices.map((slice) => slice.pid))];
  const layout = { lanes, left, tickWidth: (PLOT.right - left) / ticks, pids };
  const names = new Map(slices.map((slice) => [slice.pid, slice.name]));
  const cut = drawnUntil < run.end ? ` Drawn to tick ${drawnUntil} of ${Math.ceil(run.end)}.` : '';
  const boosts = run.boosts.length > 0 ? ' Dashed lines are boosts.' : '';
  return {
    drawings: [legend(run, names), ...rows.map((row) => drawRow(run, row, layout))],
    caption: `Which process ran in which queue, by tick. Each bar carries its pid.${boosts}${cut}`,
  };
}

function lanesOf({ policy, slices }: RunSummary): (number | null)[] {
  const used = new Set(slices.map((slice) => slice.queue));
  if (used.size === 1 && used.has(null)) return [null];
  const known = allQueues(policy, used);
  return used.has(null) || known.length > MAX_LANES ? [...known.slice(0, MAX_LANES), null] : known;
}

function laneName({ policy }: RunSummary, queue: number | null): string {
  if (queue === null) return 'Queue unknown';
  const quantum = policy.quantaMs[queue - 1];
  return queueName(policy, queue) + (quantum === undefined ? '' : ` · ${quantum} ms`);
}

/** No font can be measured here, so this errs on the wide side. */
function roomFor(laneName: string): number {
  return laneName.length * 5.6 + laneName.replace(/[^A-Zmw]/g, '').length * 3.6;
}

function colourOf({ colours }: RunSummary, pid: number): string {
  return colours?.[pid] ?? processColour(pid);
}

function legend(run: RunSummary, names: Map<number, string>): Drawing {
  const entries = [...names].slice(0, LEGEND.most);
  const shapes = entries.flatMap(([pid, name], index) => {
    const x = 1 + (index % LEGEND.columns) * (DRAWING_WIDTH / LEGEND.columns);
    const y = 2 + Math.floor(index / LEGEND.columns) * LEGEND.rowHeight;
    const swatch = bar(
      { x, y, width: 40, height: LANE_HEIGHT - 2 },
      pid,
      index,
      colourOf(run, pid),
    );
    return [swatch, label(name.slice(0, 15), x + 45, y + 7, 10)];
  });
  const height = Math.max(1, Math.ceil(entries.length / LEGEND.columns)) * LEGEND.rowHeight;
  const list = entries.map(([pid, name]) => `${name} ${pid}`).join(', ');
  return drawing(height, `Processes: ${list}.`, shapes);
}

function drawRow(run: RunSummary, { start, end }: Row, layout: Layout): Drawing {
  const { lanes, left, tickWidth, pids } = layout;
  const xOf = (time: number): number =>
    left + (Math.min(Math.max(time, start), end) - start) * tickWidth;
  const yOf = (lane: number): number => PLOT.top + lane * LANE_HEIGHT;
  const bottom = yOf(lanes.length);
  const upright = (x: number, top: number, more: Record<string, string | number>): string =>
    stroke(
      [
        [x, top],
        [x, bottom + 3],
      ],
      more,
    );
  const centred = { 'text-anchor': 'middle' };

  const shapes = lanes.flatMap((queue, lane) => [
    element('rect', {
      ...{ x: left, y: yOf(lane), width: xOf(end) - left, height: LANE_HEIGHT },
      ...{ fill: lane % 2 === 0 ? SHADE : 'none', stroke: RULE, 'stroke-width': 0.4 },
    }),
    label(laneName(run, queue), left - 6, yOf(lane + 0.5), 10, { 'text-anchor': 'end' }),
  ]);
  const labelEvery = Math.ceil((String(end).length * 6 + 8) / tickWidth);
  for (let tick = start; tick <= end; tick++) {
    shapes.push(upright(xOf(tick), PLOT.top, { stroke: RULE, 'stroke-width': 0.4 }));
    if ((tick - start) % labelEvery !== 0) continue;
    shapes.push(label(String(tick), xOf(tick), bottom + 10, 9.5, { ...centred, fill: MUTED }));
  }
  const slices = run.slices.filter((slice) => slice.end > start && slice.start < end);
  for (const slice of slices) {
    const lane = lanes.includes(slice.queue) ? lanes.indexOf(slice.queue) : lanes.length - 1;
    const x = xOf(slice.start);
    const box = { x, y: yOf(lane) + 1, width: xOf(slice.end) - x, height: LANE_HEIGHT - 2 };
    shapes.push(bar(box, slice.pid, pids.indexOf(slice.pid), colourOf(run, slice.pid)));
  }
  let labelledUntil = 0;
  for (const x of run.boosts.filter((at) => at > start && at <= end).map(xOf)) {
    const dashed = { stroke: INK, 'stroke-width': 1.4, 'stroke-dasharray': '4 2' };
    shapes.push(upright(x, PLOT.top - 2, dashed));
    if (x < labelledUntil) continue;
    shapes.push(label('boost', x, 6, 9.5, centred));
    labelledUntil = x + 32;
  }
  const turns = slices
    .filter((slice) => slice.end - slice.start >= 0.5)
    .map(({ pid, queue }) => (queue === null ? pid : `${pid} in ${queueName(run.policy, queue)}`));
  return drawing(bottom + AXIS_HEIGHT, `Ticks ${start} to ${end}: ${turns.join(', ')}.`, shapes);
}
