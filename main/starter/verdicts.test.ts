import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { checkRecording } from '../../core/check/check-recording';
import { handoutWorkload } from '../../core/check/workloads';
import { HANDOUT_POLICY, HANDOUT_TEST } from '../../core/policy/policy';
import { makePolicy } from '../../core/policy/policy-file';
import { buildFolder } from '../build/builder';
import { checkBuild } from '../check/check-build';
import { QUICK_PACE, TestBench } from '../check/test-bench';
import { runScript } from '../run/run-script';
import { createStarter, starterFiles } from './starter';
import { CORRECT, CRASHING, FAULTY } from './testing/schedulers';

/** Set SWEEPS to try every scheduler. */
const QUICK =
  /^(queues|rings|deadlines|a new process in Q2|no turns in Q6|an endless loop|a null pointer)$/;
const some = <Case>(cases: Record<string, Case>) =>
  Object.entries(cases).filter(([name]) => process.env.SWEEPS || QUICK.test(name));

const folder = mkdtempSync(join(tmpdir(), 'Zoë’s starter #'));
beforeAll(() => createStarter(folder));
afterAll(() => rmSync(folder, { recursive: true }));

async function specWith(scheduler: string | Buffer, policy = HANDOUT_POLICY) {
  writeFileSync(join(folder, 'scheduler.c'), scheduler);
  const { kernel, diagnostics } = await buildFolder({ folder });
  expect(diagnostics).toEqual([]);
  return { policy, kernel: kernel!, fit: true };
}

it('builds with no warning, and is broken as it comes', async () => {
  const { verdict } = await checkBuild(await specWith(starterFiles().get('scheduler.c')!));
  expect(verdict).toMatchObject({
    outcome: 'broken',
    crashed: false,
    printing: { status: 'none' },
    notes: [expect.stringContaining('No process was seen to change its queue')],
  });
});

it.each(some(CORRECT))('%s follows every rule', async (_, scheduler) => {
  const { verdict } = await checkBuild(await specWith(scheduler));
  expect(verdict).toMatchObject({ outcome: 'follows', notes: [] });
  expect(verdict.rules.filter(({ status }) => status !== 'follows')).toEqual([]);
});

it.each(some(FAULTY))('%s is broken', async (_, [rule, scheduler]) => {
  const { verdict } = await checkBuild(await specWith(scheduler));
  expect(verdict).toMatchObject({ outcome: 'broken', finding: { rule } });
  expect(verdict.finding?.hint).not.toMatch(/(allocproc|scheduler|swtch)\(/);
});

it.each(some(CRASHING))('%s ends the run, and is named', async (_, [message, scheduler]) => {
  const { failure } = await runScript(await specWith(scheduler), { lines: [HANDOUT_TEST] });
  expect(failure?.message).toMatch(message);
  const place = /\w+ \(scheduler\.c:\d+\)/.exec(failure!.message)?.[0] ?? '';
  expect(failure?.details.join('\n')).toContain(place);
});

it('sees a hang that comes between Enter and the shell’s waking', async () => {
  const wake = 'void wake(struct proc *p) {\n';
  const hang = '  while (ticks > 5 && same_text(p->name, "sh")) continue;\n';
  const spec = await specWith(CORRECT.lists.replace(wake, wake + hang));
  const bench = await TestBench.boot(spec, QUICK_PACE);
  expect(bench.run(handoutWorkload(spec.policy)).verdict).toMatchObject({
    crashed: true,
    summary: expect.stringContaining('hung in wake'),
  });
});

it('draws the handout’s own schedule from a student’s arrays, as their own kernel', async () => {
  const run = await runScript(await specWith(CORRECT.rings), { lines: [HANDOUT_TEST] });
  const ticks = run.schedule.ticks.filter(({ name }) => name === 'spin');
  expect(ticks.map(({ pid, queue }) => `${'ABC'[pid - 3]}${queue}`).join(' ')).toBe(
    'A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3 B1 C1 A1 B2 B2 C2 C2 A2 A2 B3 B3 B3 ' +
      'C1 A1 B1 C2 C2 B2 B2 C3 C3 C3 B3 B3 B1 C1 B2 B2 C2 C2 B3 B3 B3 C3 C3 C3 ' +
      'C1 C2 C2 C3 C3 C3 C4 C4 C4 C4 C5 C5',
  );
  expect(run.schedule.boosts.map((at) => at - run.origin)).toEqual([12, 24, 36, 48, 60]);
  expect(run.source.origin).toBe('own');
});

it('gives the policy to a scheduler that reads it, and judges one that does not by it', async () => {
  const policy = makePolicy({ tickMs: 10, quantaMs: [10, 30, 90], boostMs: 200 });
  const outcomeOf = async (scheduler: string) =>
    checkRecording(await runScript(await specWith(scheduler, policy), { lines: [HANDOUT_TEST] }))
      .outcome;
  expect(await outcomeOf(CORRECT.arrays)).toBe('follows');
  expect(await outcomeOf(CORRECT.queues)).toBe('broken');
});
