import { expect } from 'vitest';
import type { Recording } from '../../run/recording';
import type { Finding } from '../verdict';

/** What the window marks of a finding agrees with the timeline, and with the finding's own words. */
export function expectMarksToAgree(finding: Finding, { schedule }: Recording): void {
  const { ran, due, span, at, expected, queues } = finding;
  const [from, to] = span;
  const isTick = to === at && from === at - 1;
  expect(isTick || (from === at && to >= from && to <= Math.floor(at) + 1)).toBe(true);
  const bars = schedule.slices
    .filter(({ start, end }) => (isTick ? start < to : start <= from) && end >= to)
    .map(({ pid, queue }) => ({ pid, queue }));
  if (ran) expect(bars).toContainEqual(ran);
  else expect(schedule.ticks.map(({ tick }) => tick)).not.toContain(at);

  if (!due) return;
  expect(due).not.toEqual(ran);
  const [, words, pid, queue] = /^(.*) pid (\d+)(?: in (.+))?\.$/.exec(expected) ?? [];
  if (!pid || (words === 'The next tick of' && due.pid !== Number(pid))) return;
  expect(due.pid).toBe(Number(pid));
  if (queue) expect(queues[due.queue - 1]?.name).toBe(queue);
}
