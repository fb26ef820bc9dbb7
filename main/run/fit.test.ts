import { expect, it } from 'vitest';
import { HANDOUT_POLICY as policy, HANDOUT_TEST } from '../../core/policy/policy';
import { tickLinesOf, WORKED_EXAMPLE } from '../../core/run/testing/handout-example';
import { mlfqLab } from '../cli/testing/mlfq-lab';
import { standIn } from '../own-kernel/testing/stand-ins';
import { runScript } from './run-script';
import { Session } from './session';
import { playAtOnce } from './typist';

/** The order after a boost is free, so the second period is compared by its queues. */
const opening = (ticks: string) => ticks.slice(0, 36) + ticks.slice(36, 63).replace(/[A-Z]/g, '');

it.each(['stamps', 'lists', 'clock-at-another-phase'] as const)(
  'makes the handout’s test on %s look like the handout',
  async (name) => {
    const spec = { policy, kernel: standIn(name), fit: true };
    const { transcript, schedule } = await runScript(spec, { lines: [HANDOUT_TEST] });
    expect(opening(tickLinesOf(transcript.text))).toBe(opening(WORKED_EXAMPLE));
    const first = schedule.ticks.filter(({ pid }) => pid === schedule.ticks[0]?.pid);
    expect(Math.abs(first.length - 10)).toBeLessThanOrEqual(1);
    expect(transcript.text.match(/spin 100000/g)).toHaveLength(1);
  },
);

it('says what it did, and cannot be mixed with --slowdown', () => {
  const { status, stderr } = mlfqLab(['run', '--fit', '--kernel', standIn('stamps')]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('fitted to your spin')]);
  expect(mlfqLab(['run', '--fit', '--slowdown', '2', '--kernel', standIn('stamps')]).status).toBe(
    2,
  );
});

it('types its line at a kernel that prints while it idles', async () => {
  const { schedule, failure } = await runScript(
    { policy, kernel: standIn('prints-when-idle') },
    { lines: ['spin 200000'] },
  );
  expect([failure, schedule.ticks[0]?.name]).toEqual([null, 'spin']);
});

it('winds a machine back exactly, disk and all', async () => {
  const session = await Session.start({ policy, kernel: standIn('lists'), slowdown: 10 });
  playAtOnce(session, { lines: [] });
  const rewind = session.snapshot();
  const play = (line: string) => {
    rewind();
    playAtOnce(session, { lines: [line, 'ls'] });
    return { events: [...session.drain()], instructions: session.machine.instructions };
  };
  const first = play('spin 30000 &; spin 20000');
  expect(JSON.stringify(play('mkdir extra'))).toContain('extra');
  expect(play('spin 30000 &; spin 20000')).toEqual(first);
});
