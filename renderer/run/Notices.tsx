import type { JSX } from 'preact';
import { TEST_PROGRAM } from '../../core/check/workloads';
import { HISTORY_TOPIC } from '../../core/run/history';
import { Banner } from '../shell/Banner';
import { died, restart } from '../state/machine';
import { activity, opened, showRecording, shown } from '../state/shown';

/** The notices that any machine can give. */
const TOPICS = [HISTORY_TOPIC, 'input'];
const TEST_COMMAND = `${TEST_PROGRAM.folder}/${TEST_PROGRAM.name}`;

export function Notices(): JSX.Element {
  void activity.value;
  const failure = shown.value?.failure;
  const offers = opened.value ? [] : [{ label: 'Restart the machine', run: restart }];
  const notices = TOPICS.flatMap((topic) => shown.value?.notices.get(topic) ?? []);
  return (
    <>
      {opened.value && (
        <Banner
          tone="info"
          offers={[{ label: 'Back to the machine', run: () => showRecording(null) }]}
        >
          This is {opened.value.source.origin === 'log' ? 'a log, not a run' : 'a recorded run'}:{' '}
          <b>{opened.value.source.label}</b>
          {opened.value.commands.some(({ line }) => line.startsWith(TEST_COMMAND)) && (
            <>
              . <code>{TEST_COMMAND}</code> is this app’s own test program, and its argument
              describes the jobs.
            </>
          )}
        </Banner>
      )}
      {died.value && !opened.value && (
        <Banner tone="error" offers={offers}>
          The machine's process has stopped. What it showed so far is kept until you restart it.
        </Banner>
      )}
      {failure && (
        <Banner tone="error" offers={offers}>
          {failure.message}
          {failure.details.length > 0 && <pre>{failure.details.join('\n')}</pre>}
        </Banner>
      )}
      {notices.map((text) => (
        <Banner key={text} tone="warning">
          {text}
        </Banner>
      ))}
    </>
  );
}
