import type { RunSummary } from '../run-summary';

const MIN_ROW_TICKS = 12;
/** A one-tick bar must still have room for its pid. */
const MAX_ROW_TICKS = 36;
export const MAX_ROWS = 30;

/** A stretch of whole ticks. */
export interface Row {
  start: number;
  end: number;
}

/**
 * Cuts a run into rows that share one scale, `ticks` to a row. A row ends at a boost whenever one
 * falls inside it, and time in which nothing ran takes no row of its own.
 */
export function wrapAtBoosts(run: Pick<RunSummary, 'slices' | 'boosts'>): {
  ticks: number;
  rows: Row[];
} {
  const { slices } = run;
  const first = Math.floor(slices[0]?.start ?? 0);
  const last = Math.ceil(slices.at(-1)?.end ?? 0);
  const boosts = run.boosts.map(Math.ceil).filter((at) => at > first && at < last);
  const edges = [first, ...boosts, last];
  const longest = edges.reduce(
    (most, at, index) => Math.max(most, at - (edges[index - 1] ?? at)),
    0,
  );
  const ticks = Math.min(MAX_ROW_TICKS, Math.max(MIN_ROW_TICKS, longest));

  const rows: Row[] = [];
  let start = first;
  while (start < last && rows.length < MAX_ROWS) {
    const limit = start + ticks;
    // A job ends just after its last tick, and that sliver is not worth a row.
    const end =
      limit + 1 >= last ? last : (boosts.findLast((at) => at > start && at <= limit) ?? limit);
    rows.push({ start, end });
    const next = slices.find((slice) => slice.end > end);
    start = Math.max(end, Math.floor(next?.start ?? last));
  }
  return { ticks: Math.max(ticks, ...rows.map((row) => row.end - row.start)), rows };
}
