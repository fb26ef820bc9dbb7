import { expect, it } from 'vitest';
import type { RunEvent } from '../run/events';
import { measure } from './metrics';
import { runOf, runOfTicks, WORKED_EVENTS } from './testing/runs';

const jobsOf = (events: RunEvent[]) => measure(runOf(events), 'ticks').jobs;

/** The same ticks, typed as this line. Each job is created at its first tick. */
function typedAs(line: string, ticks: string) {
  return jobsOf(runOfTicks(ticks).events.with(0, { kind: 'command', at: 0, line }));
}

it('ends a job with its last charged tick, and gives an uncharged one only an arrival', () => {
  expect(jobsOf(WORKED_EVENTS)).toMatchObject([
    { arrival: 0, response: 0, turnaround: 6, waiting: 0, cpu: 6, share: 1, switches: 1 },
    { arrival: 0, response: null, turnaround: null, waiting: null, cpu: null, share: null },
  ]);
});

it('lets the jobs of one line arrive together, though the shell creates them in turn', () => {
  const [, second] = typedAs('spin 1 &; ./spin 2 &;', 'A1 - B1 A2 A2 B2');
  expect(second).toMatchObject({ arrival: 0, response: 2, turnaround: 6, waiting: 4 });
  expect(second!.queues.map(({ waiting }) => waiting)).toEqual([4, 0, 0, 0, 0, 0]);
  expect(second).toMatchObject({ longestWait: 2, switches: 2 });
});

it.each([
  ['spin 1; spin 2 &; spin 3', [0, 1, 1]],
  ['spin 1 & spin 2; spin 3', [0, 0, 2]],
  ['(spin 1 &); spin 2 | spin 3', [0, 0, 0]],
  ['spin 1', [0, 1, 2]],
])('the jobs of “%s” arrive at %j', (line, arrivals) => {
  expect(typedAs(line, 'A1 B1 C1').map(({ arrival }) => arrival)).toEqual(arrivals);
});

it('counts a tick under the name sh, and no slept tick as waiting', () => {
  const place = { pid: 3, queue: 1, left: 1 };
  const [job] = jobsOf([
    { kind: 'spawn', at: 0.5, pid: 3, parent: 2, name: 'sh' },
    { kind: 'run', at: 0.6, ...place },
    { kind: 'tick', at: 1, tick: 1, ...place },
    { kind: 'sleep', at: 1.2, ...place },
    { kind: 'queue', at: 3, cause: 'woke', front: false, ...place },
    { kind: 'run', at: 4, ...place },
    { kind: 'rename', at: 4.1, pid: 3, name: 'spin' },
    { kind: 'tick', at: 5, tick: 5, ...place },
    { kind: 'sleep', at: 5.5, ...place },
    { kind: 'exit', at: 9, pid: 3 },
  ]);
  expect(job).toMatchObject({ response: 0, turnaround: 5, cpu: 2, waiting: 1, wakeDelay: 1 });
});

it('gives an unfinished job its wait so far and no turnaround', () => {
  const [first] = measure(runOfTicks('A1 B1 B2 B2', { finished: false }), 'ticks').jobs;
  expect(first).toMatchObject({ turnaround: null, waiting: 3, share: 0.25 });
});

it('claims no arrival for a log', () => {
  const [first] = measure(runOf(runOfTicks('A1 B1 A2 A2').events, 'lines'), 'ticks').jobs;
  expect(first).toMatchObject({ arrival: null, turnaround: null, waiting: null, cpu: 3 });
});
