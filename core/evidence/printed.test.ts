import { expect, it } from 'vitest';
import { IDLE_PID, type Happening } from '../run/events';
import { PrintedLines } from './printed';

const LINE = 'Process spin 5 has consumed 100 ms in Q2';
const run = (pid: number): Happening => ({ kind: 'run', pid, queue: null, left: null });
const print = (text: string): Happening => ({ kind: 'console', text });

function samplesOf(...happenings: Happening[]): string[] {
  const printed = new PrintedLines();
  happenings.forEach((happening, index) => printed.add({ ...happening, at: 0 }, index));
  return printed.lines.map(({ sample }) => sample);
}

it('keeps a line whole when the CPU is seen to be idle in the middle of it', () => {
  const [start, rest] = [LINE.slice(0, 5), LINE.slice(5)];
  expect(samplesOf(print(start), run(IDLE_PID), print(`${rest}\n`))).toEqual([LINE]);
});

it('ends a line that has no newline at the next pick', () => {
  expect(samplesOf(print(LINE), run(1), print('zombie!\n'))).toEqual([LINE]);
});
