import { HISTORY_TOPIC } from '../run/history';
import type { Recording } from '../run/recording';
import { checkLog, withCrash } from './check-log';
import { conclude } from './conclude';
import { EventAudit } from './event-audit';
import { locate } from './sightings';
import type { Verdict } from './verdict';

const NO_LINES =
  'The kernel has printed no tick line. Check that it prints one for spin at each timer ' +
  'interrupt, and that this is your newest build.';

/** A recording only grows, so a live run is audited from where the last look ended. */
const audits = new WeakMap<Recording, { audit: EventAudit; seen: number }>();

/** Judges a run or a log by its own policy, with all the evidence that its source gives. */
export function checkRecording(recording: Recording): Verdict {
  const { origin } = recording.source;
  if (origin === 'log') return checkLog(recording.transcript.text, recording.policy);
  const verdict = origin === 'own' ? checkUsersKernel(recording) : checkEvents(recording);
  return recording.failure ? withCrash(verdict, recording.failure.message) : verdict;
}

function checkUsersKernel(recording: Recording): Verdict {
  const { transcript, policy } = recording;
  // The last line may be half printed.
  const text = transcript.text.slice(0, transcript.text.lastIndexOf('\n') + 1);
  const verdict = checkLog(text, policy);
  return verdict.outcome === 'unreadable'
    ? { ...verdict, outcome: 'inconclusive', summary: NO_LINES }
    : verdict;
}

function cutAt({ events }: Recording): number | undefined {
  return events.find((event) => event.kind === 'notice' && event.topic === HISTORY_TOPIC)?.at;
}

function checkEvents(recording: Recording): Verdict {
  const { events, policy } = recording;
  const progress = audits.get(recording) ?? {
    audit: new EventAudit(policy, cutAt(recording)),
    seen: 0,
  };
  audits.set(recording, progress);
  const { audit } = progress;
  for (const event of events.slice(progress.seen)) audit.add(event);
  progress.seen = events.length;
  const finding = audit.breach && locate(audit.breach, recording);
  return conclude(policy, { shown: audit.shown, readings: new Set(audit.readings), finding });
}
