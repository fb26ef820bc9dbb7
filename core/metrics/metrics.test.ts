import { describe, expect, it } from 'vitest';
import { HISTORY_LIMITS, withinLimits } from '../run/history';
import { measure } from './metrics';
import { runOf, runOfTicks, WORKED_EVENTS } from './testing/runs';

describe('a run worked out on paper', () => {
  const metrics = measure(runOf(WORKED_EVENTS));
  const [spin, editor] = metrics.jobs;

  it('leaves out the shell', () => {
    expect(metrics.jobs.map((job) => job.name)).toEqual(['spin', 'editor']);
  });

  it('measures the CPU-bound job, with no switch where it is demoted and picked again', () => {
    expect(spin).toMatchObject({
      arrival: 0.25,
      response: 0,
      turnaround: 6.25,
      waiting: 0.75,
      longestWait: 0.5,
      wakeDelay: null,
      cpu: 5.5,
      share: 0.88,
      charged: 6,
      lastTick: 6,
      switches: 3,
    });
    expect(spin!.queues.map((queue) => queue.running)).toEqual([0.75, 1.5, 2.75, 0.5, 0, 0]);
    expect(spin!.queues.map((queue) => queue.waiting)).toEqual([0, 0.5, 0.25, 0, 0, 0]);
  });

  it('does not count sleep as waiting, and sees CPU time that was never charged', () => {
    expect(editor).toMatchObject({
      arrival: 0.5,
      response: 0.5,
      turnaround: 2.75,
      waiting: 1.5,
      longestWait: 1,
      wakeDelay: 1,
      cpu: 0.75,
      share: 0.12,
      charged: 0,
      lastTick: null,
      switches: 2,
    });
  });

  it('averages over the jobs that have a value', () => {
    expect(metrics.average).toMatchObject({
      response: 0.25,
      turnaround: 4.5,
      waiting: 1.125,
      wakeDelay: 1,
      switches: 2.5,
    });
    expect(metrics).toMatchObject({ switches: 5, deepestQueue: 3 });
  });
});

it('gives an unfinished job its wait so far and no turnaround', () => {
  const [, editor] = measure(runOf(WORKED_EVENTS.filter(({ at }) => at <= 12.5))).jobs;
  expect(editor).toMatchObject({ response: null, turnaround: null, waiting: 0, cpu: 0 });
  const [spin] = measure(runOf(WORKED_EVENTS.filter(({ at }) => at <= 16))).jobs;
  expect(spin).toMatchObject({ turnaround: null, waiting: 0.75, cpu: 3 });
});

it('claims nothing that printed lines cannot show', () => {
  const { jobs } = measure(runOf(runOfTicks('A1 B1 A2 A2').events, 'lines'));
  expect(jobs[0]).toMatchObject({
    arrival: null,
    response: null,
    turnaround: null,
    waiting: null,
    longestWait: null,
    cpu: 3,
    share: 0.75,
    lastTick: 4,
  });
  expect(jobs[0]!.queues[1]).toEqual({ queue: 2, running: 2, waiting: null });
});

it('does not report zero for queues that it could not see', () => {
  const metrics = measure(runOfTicks('A? A?'));
  expect(metrics.jobs[0]!.queues[0]!.running).toBeNull();
  expect(metrics.deepestQueue).toBeNull();
});

it('keeps the time in a queue that the policy does not have', () => {
  expect(measure(runOfTicks('A1 A9')).jobs[0]!.queues.slice(6)).toEqual([
    { queue: 9, running: 1, waiting: 0 },
  ]);
});

it('measures an empty run', () => {
  expect(measure(runOf([]))).toMatchObject({ jobs: [], average: { turnaround: null } });
});

it('keeps apart two jobs that had one pid in different boots', () => {
  const second = runOfTicks('A1', { start: 3 });
  const { jobs } = measure(runOf([...runOfTicks('A1 A2 A2').events, ...second.events], 'lines'));
  expect(jobs).toMatchObject([
    { pid: 3, charged: 3, cpu: 3 },
    { pid: 3, charged: 1, cpu: 1 },
  ]);
});

it('does not take the cut in an overlong run for an arrival', () => {
  const metrics = measure(withinLimits(runOf(WORKED_EVENTS), { ...HISTORY_LIMITS, events: 12 }));
  expect(metrics.partial).toBe(true);
  expect(metrics.jobs).toMatchObject([{ pid: 3, arrival: null, turnaround: null, cpu: 1.5 }]);
});
