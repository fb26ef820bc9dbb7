/** What a step that broke no rule has shown at work. Only a job with one possible spot shows anything. */
import type { Reading } from '../readings';
import type { Rule } from '../verdict';
import type { Rules, Spot } from './spots';

/** A rule, a reading, or the level of a quantum that was seen whole. */
export type Mark = Rule | Reading | number;

/** `after` is where the job is whose turn has just ended. */
export function marksOfTurn({ quanta, drop }: Rules, after: readonly Spot[]): Mark[] {
  const [spot] = after;
  if (!spot || after.length > 1 || spot.inTurn) return [];
  if (spot.reading) return [spot.reading];
  if (!['demoted', 'rotated', 'promoted'].includes(spot.cause)) return [];
  const level = spot.cause === 'demoted' ? spot.level - drop : quanta.length - 1;
  const marks: Mark[] = [level];
  // Any kernel that yields at every tick gets a quantum of one tick right.
  if (quanta[level] !== 1 || quanta.every((quantum) => quantum === 1)) marks.push('quantum');
  if (level > 0) marks.push('demotion');
  return marks;
}

/** `someoneLeft` says that a job sleeps or has ended, and so could have been picked by mistake. */
export function marksOfPick(
  { quanta }: Rules,
  picked: readonly Spot[],
  waiting: readonly Spot[][],
  someoneLeft: boolean,
): Mark[] {
  const [spot] = picked;
  if (!spot || picked.length > 1) return [];
  const someone = (test: (other: Spot) => boolean): boolean => waiting.some((it) => it.every(test));
  const marks: Mark[] = spot.reading ? [spot.reading] : [];
  if (spot.inTurn)
    return someone(({ level }) => level < spot.level) ? [...marks, 'finishes'] : marks;
  if (someoneLeft) marks.push('runnable');
  if (someone(({ level }) => level > spot.level)) marks.push('priority');
  if (someone(({ level, earliest }) => level === spot.level && earliest > spot.latest)) {
    if (spot.cause === 'new') marks.push('entry');
    if (spot.cause === 'rotated') marks.push('round-robin');
    if (spot.level < quanta.length - 1 || quanta.length === 1) marks.push('order');
  }
  return marks;
}
