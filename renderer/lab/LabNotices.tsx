import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { unreachableQueues } from '../../core/lab/implications';
import { policyLabel, samePolicy } from '../../core/lab/presets';
import type { OwnTopic } from '../../core/own-kernel/notices';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { Banner } from '../shell/Banner';
import { boot, reboot, spec, status } from '../state/machine';
import { activity, opened, shown } from '../state/shown';
import { judged } from '../verdict/verdict';
import { showSection } from './actions';

/** A job of a tick or two was never going to sink far, so nobody wonders why it did not. */
const TICKS_WORTH_EXPLAINING = 10;

const dismissed = signal<string[]>([]);

export function LabNotices(): JSX.Element {
  return (
    <>
      <ChangedPolicy />
      <EmptyLane />
    </>
  );
}

/** It cannot be dismissed: a capture under another policy must not pass for the handout's. */
function ChangedPolicy(): JSX.Element | null {
  const policy = shown.value?.policy;
  if (!policy || samePolicy(policy, HANDOUT_POLICY)) return null;
  const offers = [
    { label: 'Edit policy', run: () => showSection('Policy') },
    { label: 'Back to the handout’s', run: () => reboot({ policy: HANDOUT_POLICY }) },
  ];
  return (
    <Banner tone="info" offers={opened.value ? [] : offers}>
      The policy is not the handout’s: <b>{policyLabel(policy)}</b>
    </Banner>
  );
}

/** Once the jobs have ended. "It is not a bug" would mislead beside a kernel that has one. */
function EmptyLane(): JSX.Element | null {
  void activity.value;
  const busy = !opened.value && (status.value.hasJobs || status.value.scripted);
  if (!shown.value || busy) return null;
  const { policy, schedule, source, failure, notices } = shown.value;
  const faulty =
    source.origin === 'exercise' ||
    judged.value?.verdict.outcome === 'broken' ||
    judged.value?.verdict.isDoubted;
  // Jobs that end too soon have a banner of their own, and that is the first thing to mend.
  if (faulty || failure || notices.has('spin-short' satisfies OwnTopic)) return null;
  const unreachable = unreachableQueues(policy);
  if (!unreachable || dismissed.value.includes(unreachable.title)) return null;
  if (schedule.ticks.length < TICKS_WORTH_EXPLAINING) return null;
  if (schedule.queuesUsed.has(policy.quantaMs.length)) return null;
  const bundled = source.origin === 'bundled' && spec.value.kernel === undefined;
  // The offered run would put the user's kernel or log away, so for that the editor explains first.
  const offers = bundled
    ? unreachable.offers.slice(0, 1).map((offer) => ({
        label: offer.label,
        run: () => boot({ policy: offer.policy }, offer.script),
      }))
    : [{ label: 'See why', run: () => showSection('Policy') }];
  return (
    <Banner
      tone="warning"
      offers={offers}
      onDismiss={() => (dismissed.value = [...dismissed.value, unreachable.title])}
    >
      <b>{unreachable.title}.</b> <span class="optional-detail">{unreachable.brief}</span>
    </Banner>
  );
}
