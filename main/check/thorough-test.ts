import { checkRecording } from '../../core/check/check-recording';
import { unjudged } from '../../core/check/conclude';
import {
  combine,
  isFinal,
  MAX_SPIN_COUNT,
  planTrials,
  type ThoroughResult,
  type TrialResult,
} from '../../core/check/thorough';
import { parseTickLine } from '../../core/log/tick-line';
import type { Recording } from '../../core/run/recording';
import type { RunSpec } from '../../core/run/run-spec';
import { runScript } from '../run/run-script';

const FIRST_COUNT = 100_000;
/** A measurement is good between these numbers of ticks. */
const FEWEST_TICKS = 5;
const MOST_TICKS = 60;
const MOST_ATTEMPTS = 6;

const NO_SPIN =
  'No count made spin run for a few ticks. Check that spin is on the disk, that it uses its ' +
  'argument, and that the compiler has not removed its loop.';

export type Progress = (step: string) => void;

/** Sizes the trials to this kernel's own `spin`, and runs them until one finds a fault. */
export async function testThoroughly(spec: RunSpec, progress?: Progress): Promise<ThoroughResult> {
  progress?.('Measuring spin');
  const measured = await measureSpin(spec);
  if (typeof measured !== 'number') {
    const { verdict } = measured;
    const reason = isFinal(verdict) ? verdict : unjudged(spec.policy, 'inconclusive', NO_SPIN);
    return { verdict: reason, trials: [measured] };
  }
  const trials: TrialResult[] = [];
  const bundled = spec.kernel === undefined && spec.disk === undefined;
  for (const trial of planTrials(spec.policy, measured, bundled)) {
    progress?.(trial.title);
    const verdict = checkRecording(
      await runScript({ ...spec, policy: trial.policy }, trial.script),
    );
    trials.push({ ...trial, verdict });
    const isSilent = verdict.rules.every(({ status }) => status === 'not shown');
    if (isFinal(verdict) || isSilent) break;
  }
  return { verdict: combine(spec.policy, trials), trials };
}

/** The count that `spin` gets through in a tick, or the last attempt to find out. */
async function measureSpin(spec: RunSpec): Promise<number | TrialResult> {
  let count = FIRST_COUNT;
  for (let attempt = 1; ; attempt++) {
    const script = { lines: [`spin ${count}`], ticks: MOST_TICKS };
    const recording = await runScript(spec, script);
    const ticks = spinTicks(recording);
    const tooLong = ticks > MOST_TICKS * 0.8;
    const next = tooLong
      ? Math.ceil(count / 20)
      : Math.min(count * Math.ceil((3 * FEWEST_TICKS) / Math.max(ticks, 0.5)), MAX_SPIN_COUNT);
    const isLast = attempt === MOST_ATTEMPTS || next === count;
    // A spin that never ends still exercises the rules, since every trial has a limit.
    if (!recording.failure && ticks >= FEWEST_TICKS && (!tooLong || isLast)) return count / ticks;
    if (recording.failure || isLast || !spinStarted(recording)) {
      const verdict = checkRecording(recording);
      return { title: 'Measuring spin', policy: spec.policy, script, verdict };
    }
    count = next;
  }
}

function spinTicks({ schedule, transcript }: Recording): number {
  const seen = schedule.ticks.filter(({ name }) => name === 'spin').length;
  return seen || transcript.lines.filter(({ text }) => parseTickLine(text)).length;
}

function spinStarted({ transcript }: Recording): boolean {
  return !/exec:? (spin )?fail/.test(transcript.text);
}
