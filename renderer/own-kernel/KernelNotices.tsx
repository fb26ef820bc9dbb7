import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { OwnTopic } from '../../core/own-kernel/notices';
import { withLargerCounts } from '../../core/own-kernel/short-spin';
import { Banner } from '../shell/Banner';
import { spec } from '../state/machine';
import type { Offer } from '../state/messages';
import { activity, opened, shown } from '../state/shown';
import { KernelBar } from './KernelBar';
import { open } from './open';
import { reloadProblem, repeatWith, staleWarning } from './reload';

/** The gravest first. The queue field is in the bar, and stale sources are watched for live. */
const TOPICS: OwnTopic[] = [
  'spin-missing',
  'spin-short',
  'not-fitted',
  'cannot-stop',
  'lines-only',
];

/** Messages that were dismissed, for as long as the same build runs. */
const dismissed = signal<string[]>([]);

export function KernelNotices(): JSX.Element | null {
  void activity.value;
  const recording = shown.value;
  if (!recording) return null;
  const isLive = !opened.value;
  const { kernel, disk } = spec.value;
  // Both ask for larger counts, and one of them has a button for it.
  const topics = TOPICS.filter((it) => it !== 'not-fitted' || !recording.notices.get('spin-short'));
  const warn = (message: string | undefined, offers: Offer[] = []): JSX.Element | null => {
    const key = `${recording.source.hash} ${message}`;
    if (!message || dismissed.value.includes(key)) return null;
    const dismiss = (): unknown => (dismissed.value = [...dismissed.value, key]);
    return (
      <Banner key={key} tone="warning" offers={offers} onDismiss={dismiss}>
        {message}
      </Banner>
    );
  };
  return (
    <>
      {isLive && reloadProblem.value && (
        <Banner tone="error">
          The previous build is still running, because the new one cannot boot.{' '}
          {reloadProblem.value}
        </Banner>
      )}
      {isLive && warn(staleWarning.value)}
      {topics.map((topic) => warn(recording.notices.get(topic), offersFor(topic)))}
      {isLive && kernel !== undefined && <KernelBar recording={recording} />}
      {isLive && kernel === undefined && disk !== undefined && (
        <Banner tone="info" offers={[{ label: 'Use the bundled disk', run: () => open({}) }]}>
          The bundled kernel is running on the disk <b>{disk}</b>
        </Banner>
      )}
    </>
  );
}

function offersFor(topic: OwnTopic): Offer[] {
  if (opened.value || topic !== 'spin-short') return [];
  return [{ label: 'Use larger counts', run: () => repeatWith({}, withLargerCounts) }];
}
