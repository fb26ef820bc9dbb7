/**
 * Light enough to carry black text and to be read on the dark console. The count is odd, because a
 * shell that forks twice for each job gives its jobs every second pid.
 */
const PROCESS_COLOURS = [
  '#b3a1ff',
  '#ff9270',
  '#c5d86d',
  '#f5b335',
  '#62bdf2',
  '#4fd1a5',
  '#f29ccb',
] as const;

export const TEXT_ON_PROCESS_COLOUR = '#11151c';

/** A process keeps this colour everywhere: on screen, in the console and in print. */
export function processColour(pid: number): string {
  return PROCESS_COLOURS[pid % PROCESS_COLOURS.length] ?? PROCESS_COLOURS[0];
}
