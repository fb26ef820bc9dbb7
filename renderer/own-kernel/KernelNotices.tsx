import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { OwnTopic } from '../../core/own-kernel/notices';
import { SLOWDOWNS, withLargerCounts } from '../../core/own-kernel/short-spin';
import type { Recording } from '../../core/run/recording';
import { Banner } from '../shell/Banner';
import { spec, status } from '../state/machine';
import type { Offer } from '../state/messages';
import { activity, opened, selectLine, shown } from '../state/shown';
import { togglePause } from '../state/transport';
import { KernelBar } from './KernelBar';
import { open } from './open';
import { reloadProblem, repeatWith, staleWarning } from './reload';

/** The gravest first. The queue field is in the bar, and stale sources are watched for live. */
const TOPICS: OwnTopic[] = [
  'sleeper-ran',
  'line-pid',
  'line-name',
  'line-no-tick',
  'line-queue',
  'spin-missing',
  'spin-short',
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
      {TOPICS.map((topic) => warn(recording.notices.get(topic), offersFor(topic, recording)))}
      {isLive && kernel !== undefined && <KernelBar recording={recording} />}
      {isLive && kernel === undefined && disk !== undefined && (
        <Banner tone="info" offers={[{ label: 'Use the bundled disk', run: () => open({}) }]}>
          The bundled kernel is running on the disk <b>{disk}</b>
        </Banner>
      )}
    </>
  );
}

function offersFor(topic: OwnTopic, recording: Recording): Offer[] {
  if (topic.startsWith('line-')) {
    return [{ label: 'Show the line', run: () => showLine(topic, recording) }];
  }
  if (opened.value || topic !== 'spin-short') return [];
  const current = spec.value.slowdown ?? 1;
  // The first step skips 2, which is seldom enough.
  const slowdown = SLOWDOWNS.find((factor) => factor > Math.max(current, 2));
  return [
    { label: 'Use larger counts', run: () => repeatWith({}, withLargerCounts) },
    ...(slowdown === undefined
      ? []
      : [{ label: 'Use a slower machine', run: () => repeatWith({ slowdown }) }]),
  ];
}

function showLine(topic: OwnTopic, { events }: Recording): void {
  const found = events.find((event) => event.kind === 'notice' && event.topic === topic);
  if (found?.kind !== 'notice' || !found.line) return;
  // New output would scroll the line away at once.
  if (status.value.hasJobs && !status.value.paused) togglePause();
  selectLine(found.line);
}
