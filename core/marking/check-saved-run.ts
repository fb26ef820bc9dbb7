import { checkRecording } from '../check/check-recording';
import { unjudged } from '../check/conclude';
import { policySummary, samePolicy } from '../lab/presets';
import { NOT_THEIR_KERNEL } from '../likeness/likeness';
import type { Policy } from '../policy/policy';
import { Recording } from '../run/recording';
import type { SavedRun } from '../saved-run/saved-run';
import type { CheckResult } from './submission';

const NOT_RUN_AGAIN = 'Nothing was run again: this is one recorded run, judged as it was stored.';
const ANYONES = 'It does not show whose kernel made it.';
const BUNDLED = 'It is a run of a kernel that is bundled with MLFQ Lab.';

/** A run that follows another policy than the course's, and says so, is an experiment and no fault. */
export function checkSavedRun(
  { source, events, policy: own }: SavedRun,
  policy: Policy,
): Pick<CheckResult, 'verdict' | 'likeness'> {
  let verdict = checkRecording(new Recording(source, policy, events));
  const isOther = verdict.finding && !samePolicy(own, policy);
  if (isOther && !checkRecording(new Recording(source, own, events)).finding) {
    const summary = `The run was made under another policy: ${policySummary(own)}.`;
    const suggestion = { policy: own, message: 'It breaks no rule of that one.' };
    verdict = { ...unjudged(policy, 'inconclusive', summary), suggestion };
  }
  const isOurs = source.origin === 'bundled' || source.origin === 'exercise';
  return {
    verdict: {
      ...verdict,
      notes: [isOurs ? NOT_RUN_AGAIN : `${NOT_RUN_AGAIN} ${ANYONES}`, ...verdict.notes],
    },
    likeness: {
      prints: source.origin === 'own' ? [`file:${source.hash}`] : [],
      isBundled: source.origin === 'bundled',
      facts: isOurs ? [BUNDLED] : [],
      ...(isOurs && { caution: NOT_THEIR_KERNEL }),
    },
  };
}
