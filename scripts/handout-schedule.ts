import assert from 'node:assert/strict';

/** The handout's test, a boost period to a line. A letter is a job and a digit is its queue. */
const HANDOUT_TICKS = `
  A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3
  B1 C1 A1 B2 B2 C2 C2 A2 A2 B3 B3 B3
  C1 A1 B1 C2 C2 B2 B2 C3 C3 C3 B3 B3
  B1 C1 B2 B2 C2 C2 B3 B3 B3 C3 C3 C3
  C1 C2 C2 C3 C3 C3 C4 C4 C4 C4 C5 C5`;

export function assertHandoutSchedule(consoleText: string): void {
  const lines = [...consoleText.matchAll(/Process spin (\d+) has consumed 100 ms in Q(\d)/g)];
  const pids = [...new Set(lines.map(([, pid]) => pid))];
  const ticks = lines.map(([, pid, queue]) => `${'ABC'[pids.indexOf(pid)]}${queue}`);
  assert.deepEqual(ticks, HANDOUT_TICKS.trim().split(/\s+/), 'The schedule is wrong.');
}
