import { beforeAll, describe, expect, it } from 'vitest';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import type { Recording } from '../../core/run/recording';
import { play } from '../run/run-script';
import { Session } from '../run/session';
import { noticesOf, runOn } from './testing/runs';
import { testBuild } from './testing/test-kernels';

const THREE_JOBS = ['spin 26000 &; spin 51000 &; spin 76000 &;'];

const seen = ({ schedule }: Recording) =>
  schedule.ticks.map(({ name, pid, queue }) => `${name} ${pid} Q${queue}`);
const printed = ({ transcript }: Recording) =>
  [...transcript.text.matchAll(/Process (spin \d+) has consumed 100 ms in (Q\d)/g)].map(
    ([, process, queue]) => `${process} ${queue}`,
  );

let reference: Recording;
beforeAll(async () => {
  reference = await runOn('dwarf5', THREE_JOBS);
});

describe('a kernel with debug information', () => {
  it('is seen to follow the policy, as its own lines say', () => {
    const start = ['3 Q1', '4 Q1', '5 Q1', '3 Q2', '3 Q2', '4 Q2', '4 Q2', '5 Q2', '5 Q2'];
    expect(seen(reference).slice(0, 9)).toEqual(start.map((tick) => `spin ${tick}`));
    expect(seen(reference)).toHaveLength(30);
    expect(seen(reference)).toEqual(printed(reference));
    expect(reference.schedule.boosts).toEqual([12, 24]);
    expect(reference.source).toMatchObject({ origin: 'own', evidence: 'samples' });
    expect(Object.keys(noticesOf(reference))).toEqual(['queue-field']);
  });

  it('shows the state and queue of those that wait', () => {
    const sixthTick = reference.schedule.ticks[5]!.tick;
    expect(reference.queuesAt(sixthTick).processes).toMatchObject([
      { name: 'init', asleep: true },
      { name: 'sh', asleep: true },
      { pid: 4, asleep: false, queue: 2 },
      { pid: 5, asleep: false, queue: 2 },
      { pid: 3, asleep: false, queue: 3 },
    ]);
  });

  it('stamps each line with its tick', () => {
    const lines = reference.transcript.lines.filter(({ text }) => text.includes('Process'));
    expect(lines.map(({ at }) => at)).toEqual(reference.schedule.ticks.map(({ tick }) => tick));
  });

  it('gives the same events on every run', async () => {
    expect((await runOn('dwarf5', THREE_JOBS)).events).toEqual(reference.events);
  });

  it.each([
    ['dwarf2', 'priority'],
    ['optimised', 'priority'],
    ['silent', 'priority'],
    ['customised', 'priority'],
    ['renamed', 'rung'],
    ['renamed-silent', 'rung'],
    ['in-array', 'shelf[]'],
    ['as-pointer', 'printed-lines'],
  ] as const)('shows the same schedule for the %s kernel, from %s', async (variant, field) => {
    const run = await runOn(variant, THREE_JOBS);
    expect(seen(run)).toEqual(seen(reference));
    expect(noticesOf(run)['queue-field']?.fields?.chosen).toBe(field);
    expect(Object.keys(noticesOf(run))).toEqual(['queue-field']);
    expectSlicesToMatchTicks(run);
  });

  it('uses the field that the user chose, and says when the lines then disagree', async () => {
    const run = await runOn('dwarf5', THREE_JOBS, { queueField: 'ticks_used' });
    expect(seen(run)).not.toEqual(seen(reference));
    expect(noticesOf(run)['queue-field']?.fields).toEqual({
      chosen: 'ticks_used',
      all: ['ticks_used', 'priority'],
    });
    expect(noticesOf(run)['line-queue']?.message).toContain('choose another queue field');
  });

  it('shows a kernel with no queues as round-robin in one lane', async () => {
    const { ticks, slices } = (await runOn('round-robin', THREE_JOBS)).schedule;
    expect(ticks.slice(0, 9).map(({ pid }) => pid)).toEqual([3, 4, 5, 3, 4, 5, 3, 4, 5]);
    expect(new Set([...ticks, ...slices].map(({ queue }) => queue))).toEqual(new Set([null]));
  });

  it('sees a job that starts and ends between two ticks', async () => {
    const { schedule } = await runOn('dwarf5', ['work 10']);
    expect(schedule.ticks).toEqual([]);
    expect(schedule.slices.filter(({ name }) => name === 'work')).toHaveLength(1);
  });
});

it.each(['no-debug-info', 'stripped'] as const)('falls back to a %s kernel’s lines', async (it) => {
  const run = await runOn(it, THREE_JOBS);
  expect(run.source.evidence).toBe('lines');
  expect(noticesOf(run)['lines-only']?.message).toContain('no readable debug information');
  expect(seen(run).length).toBeGreaterThan(25);
  expect(seen(run)).toEqual(printed(run));
  expectSlicesToMatchTicks(run);
});

describe('printed lines that are not true', () => {
  it.each([
    ['wrongpid', 'line-pid', 4, 'names pid 2, but the timer found spin 3 running'],
    ['allcalledspin', 'line-name', 6, 'calls pid 4 spin, but that process is work'],
    ['printslate', 'line-queue', 4, 'says Q2, but spin 3 spent that tick in Q1'],
    ['printsatswitch', 'line-no-tick', 4, 'belongs to no timer interrupt'],
  ])('are reported for %s', async (fault, topic, line, words) => {
    const run = await runOn('dwarf5', [fault, 'spin 11000; work 11000']);
    const message = expect.stringContaining(`Console line ${line} ${words}`);
    expect(noticesOf(run)[topic]).toMatchObject({ line, message });
    expect(run.transcript.lines[line - 1]?.text).toContain('Process spin');
    expect(seen(run)).toEqual(['spin 3 Q1', 'spin 3 Q2', 'work 4 Q1', 'work 4 Q2']);
  });
});

describe('a session', () => {
  async function sessionAfter(lines: string[], ticks?: number) {
    const kernel = testBuild('dwarf5');
    const session = await Session.start({ policy: HANDOUT_POLICY, kernel });
    for await (const events of play(session, { lines, ticks })) void events;
    return session;
  }
  function runTicks(session: Session, ticks: number): number {
    let slices = 0;
    for (const end = session.clock.tick + ticks; session.clock.tick < end; slices++) session.step();
    return slices;
  }

  it('skips the idle loop, which never halts', async () => {
    expect(runTicks(await sessionAfter(['work 1']), 20)).toBeLessThan(20 * 6);
  });

  it('paces a paste that is larger than the kernel’s buffer', async () => {
    const session = await sessionAfter(['work 1']);
    session.type(`work 100000\n${'work 1;work 1\n'.repeat(40)}`);
    runTicks(session, 30);
    expect(session.drain().filter(({ kind }) => kind === 'exit')).toHaveLength(81);
  });

  it.each(['\n', 'work 1\n', 'work 1\nwork 1\nwork 1\n', '\x04'.repeat(128)])(
    'does not take a shell that %j woke for a sleeper that is run',
    async (keys) => {
      const session = await sessionAfter(['work 1']);
      for (let round = 0; round < 10; round++) {
        session.type(keys);
        runTicks(session, 2);
      }
      const events = session.drain();
      expect(events).toContainEqual(expect.objectContaining({ kind: 'run', pid: 2 }));
      expect(events).not.toContainEqual(expect.objectContaining({ topic: 'sleeper-ran' }));
    },
  );

  it('stops the jobs, and leaves the shell', async () => {
    const session = await sessionAfter(['spin 90000000 &; read'], 2);
    expect(session.queues.processes).toHaveLength(4);
    session.stopJobs();
    runTicks(session, 3);
    expect(session.queues.processes.map(({ name }) => name).sort()).toEqual(['init', 'sh']);
  });
});

function expectSlicesToMatchTicks({ schedule, events }: Recording) {
  const times = events.map(({ at }) => at);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  for (const { tick, pid, queue } of schedule.ticks) {
    const slice = schedule.slices.find(({ start, end }) => start < tick && tick <= end);
    expect(slice).toMatchObject({ pid, queue });
  }
}
