import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkLog } from '../../core/check/check-log';
import { EXERCISES } from '../../core/check/exercises';
import { expectMarksToAgree } from '../../core/check/testing/marks';
import type { Finding } from '../../core/check/verdict';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { scratchFolder } from '../own-kernel/testing/runs';
import { standIn, type StandInName } from '../own-kernel/testing/stand-ins';
import { packagePath } from '../paths';
import { runScript } from '../run/run-script';
import { checkBuild } from './check-build';
import { expectCaught, recordingOf } from './testing/results';

/** Lines show neither when a job arrived nor who slept. */
const UNSEEN_IN_A_LOG = ['new-at-the-front', 'runs-a-sleeper'];
/** Its first job runs on before the others have printed, so a log does not show that they wait. */
const NAMED_IN_A_LOG: Record<string, string> = { 'lower-queue-first': 'order' };

/** In "Three jobs at once", whose jobs are pids 4, 5 and 6. */
const MARKS: Record<string, Pick<Finding, 'ran' | 'due'>> = {
  'skips-a-queue': { ran: { pid: 4, queue: 3 }, due: { pid: 4, queue: 2 } },
  'quantum-one-too-long': { ran: { pid: 4, queue: 1 }, due: { pid: 5, queue: 1 } },
  'demotes-every-tick': { ran: { pid: 5, queue: 2 }, due: { pid: 4, queue: 2 } },
  'demoted-to-the-front': { ran: { pid: 6, queue: 2 }, due: { pid: 4, queue: 2 } },
  // Any of the three may come first after a boost.
  'never-boosts': { ran: { pid: 5, queue: 3 }, due: null },
};

describe.each(EXERCISES)('$id', ({ id, rule, policy, script }) => {
  it('is named from the event port, wherever the kernel came from', async () => {
    const folder = scratchFolder();
    copyFileSync(packagePath('images', 'built', 'faults', id), join(folder, 'kernel'));
    copyFileSync(packagePath('images', 'built', 'fs.img'), join(folder, 'fs.img'));
    const { verdict, trials } = await checkBuild({ policy: HANDOUT_POLICY, kernel: folder });
    expect([trials[0]?.run.source.evidence, verdict.finding?.rule]).toEqual(['events', rule]);
    for (const trial of trials) {
      if (trial.verdict.finding) expectMarksToAgree(trial.verdict.finding, recordingOf(trial));
    }
    if (id in MARKS) expect(verdict.finding).toMatchObject(MARKS[id]!);
  });

  it('is named from memory', async () => {
    const result = await checkBuild({ policy, kernel: standIn(id as StandInName) });
    const { verdict, trials } = result;
    expect([trials[0]?.run.source.evidence, verdict.finding?.rule]).toEqual(['samples', rule]);
    expectCaught(id as StandInName, result);
    if (id in MARKS) expect(verdict.finding?.due?.queue).toBe(MARKS[id]!.due?.queue);
  });

  it('is named from a log, or its rule is not shown', async () => {
    const { transcript } = await runScript({ policy, exercise: id }, script);
    const { finding, rules } = checkLog(transcript.text, policy);
    if (!UNSEEN_IN_A_LOG.includes(id)) expect(finding?.rule).toBe(NAMED_IN_A_LOG[id] ?? rule);
    else expect(rules.find((it) => it.rule === rule)?.status).toBe('not shown');
  });
});

it('sees all nine rules followed by the bundled kernel', async () => {
  const { verdict } = await checkBuild({ policy: HANDOUT_POLICY });
  expect(verdict.rules.filter(({ status }) => status !== 'follows')).toEqual([]);
});

it.each([
  { promoteAfter: 2 },
  { promoteAfter: 1, promoteTimes: 2, preempt: true },
  { promoteAfter: 1, boostMs: 4000 },
])('sees the bundled kernel promote with %j', async (fields) => {
  const policy = {
    ...HANDOUT_POLICY,
    quantaMs: [100, 200, 400],
    names: ['A', 'B', 'C'],
    boostMs: null,
    ...fields,
  };
  const { verdict } = await checkBuild({ policy });
  expect([verdict.outcome, verdict.rules.at(-1)?.status]).toEqual(['follows', 'follows']);
});
