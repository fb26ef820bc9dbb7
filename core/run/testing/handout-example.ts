/** The handout's test under the default policy: a letter for each job, then its queue. */
export const WORKED_EXAMPLE = [
  'A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3',
  'B1 C1 A1 B2 B2 C2 C2 A2 A2 B3 B3 B3',
  'C1 A1 B1 C2 C2 B2 B2 C3 C3 C3 B3 B3',
  'B1 C1 B2 B2 C2 C2 B3 B3 B3 C3 C3 C3',
  'C1 C2 C2 C3 C3 C3 C4 C4 C4 C4 C5 C5',
].join(' ');

/** A console's tick lines in the notation of `WORKED_EXAMPLE`. */
export function tickLinesOf(text: string) {
  const lines = [...text.matchAll(/Process spin (\d+) has consumed 100 ms in Q(\d)/g)];
  const pids = [...new Set(lines.map(([, pid]) => Number(pid)))].sort((a, b) => a - b);
  return lines.map(([, pid, queue]) => 'ABCDEFGH'[pids.indexOf(Number(pid))]! + queue).join(' ');
}
