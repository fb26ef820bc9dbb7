import type { Span } from '../../core/timeline/span';
import type { Pin } from './inquiry';

/** A value that lasts for less than this share of the axis is about a pixel wide. */
const LEAST_SHARE = 1 / 400;

/** A time for which a value held. Null stands for several that are too brief to draw. */
export interface Stretch extends Span {
  text: string | null;
}

/** Those within the span, cut to it, and like it in ticks since `origin`. */
export function stretchesOf({ series, until }: Pin, origin: number, span: Span): Stretch[] {
  const least = (span.to - span.from) * LEAST_SHARE;
  const stretches: Stretch[] = [];
  series.forEach(({ at, text }, index) => {
    const from = Math.max(at - origin, span.from);
    const to = Math.min((series[index + 1]?.at ?? until) - origin, span.to);
    if (to <= from) return;
    const last = stretches.at(-1);
    const isCrowded =
      last && to - from < least && (last.text === null || last.to - last.from < least);
    if (isCrowded) Object.assign(last, { to, text: null });
    else stretches.push({ from, to, text });
  });
  return stretches;
}
