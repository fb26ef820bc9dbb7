import { describe, expect, it } from 'vitest';
import type { Recording } from '../../core/run/recording';
import {
  consoleOf,
  cpuTimeOf,
  processesNamed,
  record,
  slicesOf,
  startOf,
  ticksOf,
} from './testing/schedules';
import { Terminal } from './testing/terminal';

const NO_BOOST = { boostMs: null };
const queuesOf = (recording: Recording, name: string) =>
  slicesOf(recording, name).map((slice) => slice.queue);

describe('workloads', () => {
  it('interactive works briefly, sleeps, and stays on top', async () => {
    const recording = await record('interactive 5');
    const starts = slicesOf(recording, 'interactive').map(({ start }) => Math.floor(start));
    expect(starts.map((start) => start - startOf(recording))).toEqual([0, 2, 4, 6, 8, 10]);
    expect(cpuTimeOf(recording, 'interactive')).toBeCloseTo(5 * 0.2, 1);
    expect(ticksOf(recording, 'interactive')).toEqual([]);
  });

  it('interactive takes its work and its pause from the line', async () => {
    const recording = await record('interactive 2 15000 5');
    expect(cpuTimeOf(recording, 'interactive')).toBeCloseTo(3, 1);
    expect(processesNamed(recording, 'interactive')[0]!.ended! - startOf(recording)).toBeCloseTo(
      12,
      1,
    );
  });

  it('phases sinks, and only a boost brings it back', async () => {
    const boosted = await record('phases 70000 5');
    expect(ticksOf(boosted, 'phases').map((tick) => tick.queue)).toEqual([1, 2, 2, 3, 3, 3, 4]);
    expect(queuesOf(boosted, 'phases').at(-1)).toBe(1);
    expect(queuesOf(await record('phases 70000 5', NO_BOOST), 'phases').at(-1)).toBe(4);
    expect(consoleOf(boosted)).not.toContain('consumed');
  });

  it('gamer keeps its queue only if waking earns a fresh quantum', async () => {
    const policy = { ...NO_BOOST, quantaMs: [300, 300, 300] };
    const line = 'gamer 150000 3 & spin 50000 &';
    const fresh = await record(line, { ...policy, wakeQuantum: 'fresh' });
    expect(new Set(queuesOf(fresh, 'gamer'))).toEqual(new Set([1]));
    expect(ticksOf(fresh, 'gamer').length).toBeGreaterThanOrEqual(10);
    expect(cpuTimeOf(fresh, 'gamer')).toBeCloseTo(15, 0);
    expect(queuesOf(await record(line, policy), 'gamer').at(-1)).toBe(3);
  });

  it('dodge gets most of the CPU while its rival pays for it', async () => {
    const recording = await record('dodge 180000 & spin 900000 &', { preempt: true }, 20);
    expect(ticksOf(recording, 'dodge')).toEqual([]);
    expect(ticksOf(recording, 'spin')).toHaveLength(20);
    expect(cpuTimeOf(recording, 'dodge')).toBeGreaterThan(15);
  });

  it('after makes a new process arrive on time, however busy the CPU is', async () => {
    const recording = await record('spin 100000 & after 8 spin 10000 &', NO_BOOST);
    const late = processesNamed(recording, 'spin')[1]!;
    expect(late.arrived - startOf(recording)).toBe(8);
    expect(ticksOf(recording, 'spin').filter((tick) => tick.pid === late.pid)).toMatchObject([
      { queue: 1 },
    ]);
  });

  it('each answers bad arguments with its usage line', async () => {
    const terminal = await Terminal.boot();
    const lines = [
      ...[
        'spin',
        'spin -1',
        'spin 1e5',
        'spin 2147483648',
        'spin 99999999999999999999',
        'spin 1 2',
      ],
      ...['interactive', 'interactive 1 x', 'interactive 1 1 -1', 'phases 1', 'gamer 1 0'],
      ...['dodge', 'after 1', 'after x echo', 'sleep', 'sleep 1.5'],
    ];
    for (const line of lines) {
      expect(terminal.run(line)).toMatch(new RegExp(`^usage: ${line.split(' ')[0]} .*\n$`));
    }
    expect(terminal.run('spin 0')).toBe('');
    expect(terminal.run('after 1 nothing')).toBe('nothing: no such program\n');
  });
});
