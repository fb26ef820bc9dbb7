import { expect } from 'vitest';
import { hintFor } from '../../../core/check/hints';
import { expectMarksToAgree } from '../../../core/check/testing/marks';
import type { ThoroughResult, Trial } from '../../../core/check/thorough';
import { allFindings, rulesThat } from '../../../core/check/verdict';
import { Recording } from '../../../core/run/recording';
import { STAND_INS, type StandIn, type StandInName } from '../../own-kernel/testing/stand-ins';

export function recordingOf({ run }: Trial): Recording {
  return new Recording(run.source, run.policy, run.events);
}

/** The rule and the hint are the stand-in's, and each finding points into its own run. */
export function expectCaught(name: StandInName, { verdict, trials }: ThoroughResult): void {
  const { truth, cause }: StandIn = STAND_INS[name];
  expect(truth).toContain(verdict.finding?.rule);
  if (cause)
    expect(allFindings(verdict).map(({ hint }) => hint)).toContain(hintFor('boost', cause));

  for (const finding of allFindings(verdict)) {
    const { workload, line, at, rule } = finding;
    const recording = recordingOf(trials.find(({ title }) => title === workload)!);
    const { transcript, schedule } = recording;
    expectMarksToAgree(finding, recording);
    expect(at).toBeLessThanOrEqual(schedule.end);
    if (line !== null) expect(transcript.lines[line - 1]?.text).toContain('has consumed');
    expect(rulesThat('broken', verdict)).toContain(rule);
  }
}
