import type { Revision } from './changes';

const TERM_MS = 120 * 24 * 60 * 60 * 1000;

/**
 * A first guess at where the student's work begins. xv6's own commits are years old, so it is the
 * newest one that was followed by a term of silence. Failing that, it is the oldest.
 */
export function likelyOriginal(newestFirst: Revision[], today: Date): Revision | undefined {
  const times = [today.getTime(), ...newestFirst.map(({ date }) => Date.parse(date))];
  const silenceAfter = (index: number): number => (times[index] ?? 0) - (times[index + 1] ?? 0);
  return newestFirst.find((_, index) => silenceAfter(index) > TERM_MS) ?? newestFirst.at(-1);
}
