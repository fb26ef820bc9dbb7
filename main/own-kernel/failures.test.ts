import { describe, expect, it } from 'vitest';
import { checkRecording } from '../../core/check/check-recording';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { runScript } from '../run/run-script';
import { runOn } from './testing/runs';
import { sourceLineWith, testBuild } from './testing/test-kernels';

const place = (name: string, marker: string) => `${name} (${sourceLineWith('faults.c', marker)})`;

describe.each(['dwarf2', 'dwarf5', 'optimised', 'clang'] as const)('a %s kernel', (variant) => {
  it('explains a panic, with its call stack', async () => {
    const { failure } = await runOn(variant, ['panic']);
    const where = place('give_up', 'panics here');
    expect(failure?.reason).toBe('panic');
    expect(failure?.message).toContain(`panicked with "acquire" in ${where}. It took a lock`);
    expect(failure?.details.slice(1, 3)).toEqual([
      `called from ${where}`,
      `called from ${place('misbehave', 'give_up();')}`,
    ]);
  });

  it('finds the line that used a null pointer, behind the trap', async () => {
    const { failure } = await runOn(variant, ['nullpointer']);
    expect(failure?.message).toContain(
      `${place('follow_null', 'faults here')} used a null pointer`,
    );
  });

  it('blames the line that gave a null pointer to string.c', async () => {
    const { failure } = await runOn(variant, ['nullname']);
    const caller = place('compare_name', 'passes it on here');
    expect(failure?.message).toContain(`${caller} made a call in which same used a null pointer`);
  });
});

it.each([
  ['hang', 'hang', `hung in ${place('walk_circle', 'loops here')} with interrupts off`],
  ['endlesscall', 'hang', `hung in ${place('walk_circle', 'loops here')}: sh 2 has not come back`],
  ['lostwakeup', 'hang', 'A wake-up was lost'],
  ['noeoi', 'hang', 'lapiceoi()'],
  ['neverpicks', 'never-picked', 'has not picked a runnable process in 54 ticks'],
  ['onlysleepers', 'never-picked', 'has not picked a runnable process'],
  ['triplefault', 'triple-fault', `triple fault in ${place('lose_stack', 'movl $0, %esp')}`],
  ['poweroff', 'power-off', 'switched the machine off'],
  ['read', 'stalled', 'It may be waiting for input'],
])('explains the end of "%s"', async (command, reason, words) => {
  const { failure } = await runOn('dwarf5', [command, 'spin 9000000']);
  expect(failure).toMatchObject({ reason, message: expect.stringContaining(words) });
});

it.each([
  ['null-at-boot', `${place('follow_null', 'faults here')} used a null pointer`],
  ['division-at-boot', `${place('divide', 'divides here')} divided by zero`],
] as const)('says what a %s kernel did, though it has no trap handler yet', async (name, words) => {
  const { failure } = await runOn(name, []);
  expect(failure?.reason).toBe('triple-fault');
  expect(failure?.message).toContain(`crashed while it booted: ${words}`);
});

it('does not take a long loop of system calls for a hang', async () => {
  const { failure, schedule } = await runOn('dwarf5', ['poll 220'], { slowdown: 1 });
  expect([failure, schedule.ticks.at(-1)?.tick]).toEqual([null, 220]);
});

it('names those that are never picked', async () => {
  const { failure } = await runOn('dwarf5', ['neverpicks', 'work 1']);
  expect(failure?.message).toContain('though sh 2 is waiting');
  expect(failure?.details).toEqual(['sh 2 is runnable']);
});

it('names functions without debug information, and finds a panic without symbols', async () => {
  expect((await runOn('no-debug-info', ['panic'])).failure?.details[1]).toBe('called from give_up');
  const { failure } = await runOn('stripped', ['panic']);
  expect(failure?.message).toMatch(/panicked with "acquire" in 0x801/);
});

it('reports a sleeper that is run, with no wake-up before it', async () => {
  const run = await runOn('dwarf5', ['runssleeper', 'work 20000']);
  expect(checkRecording(run).finding?.message).toContain('pid 1 (init) was run while it slept');
  const ofInit = run.events.filter((event) => 'pid' in event && event.pid === 1 && event.at > 2);
  expect(ofInit[0]?.kind).toBe('run');
});

it('sees no hang in a command that is typed after a long rest at the prompt', async () => {
  const recording = await runScript(
    { policy: HANDOUT_POLICY, kernel: testBuild('dwarf5') },
    { lines: ['work 1', 'spin 120000'], delays: [0, 400] },
  );
  expect(recording.failure).toBeNull();
  expect(recording.transcript.text).toContain('has consumed');
});
