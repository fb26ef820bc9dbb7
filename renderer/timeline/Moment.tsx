import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { describeLanes } from '../../core/evidence/lanes';
import type { Recording } from '../../core/run/recording';
import { explainSlice } from '../../core/schedule/explain';
import { formatTicks, lastActivity, wholeSpan } from '../../core/timeline/span';
import { status } from '../state/machine';
import { activity, cursor, opened, revision, selection } from '../state/shown';
import { pastMoment, scrubTo } from '../state/transport';

/** The scrubber, and one sentence on the chosen bar or on whoever has the CPU at that moment. */
export function Moment({ recording }: { recording: Recording }): JSX.Element {
  void activity.value;
  // Stepping through idle ticks must still show that time moves.
  const isStepping = status.value.paused && !opened.value;
  if (isStepping) void revision.value;
  const { schedule, origin, lanes } = recording;
  const end = isStepping ? schedule.end - origin : lastActivity(recording);
  const last = Math.max(0, Math.floor(end));
  const past = pastMoment.value;
  const time = past === null ? last : Math.max(0, past - origin);
  const slice = selection.value
    ? selection.value.slice
    : schedule.sliceFrom(cursor.value ?? schedule.end);
  const why = useMemo(
    () => (slice ? explainSlice(recording, slice) : null),
    [recording, slice, slice?.name],
  );

  const doubt = lanes?.source.isSure === false && describeLanes(lanes.source);

  function scrub(event: Event): void {
    const tick = (event.currentTarget as HTMLInputElement).valueAsNumber;
    scrubTo(tick >= last ? Infinity : origin + tick);
  }

  return (
    <div class="moment">
      <div class="scrubber">
        <span class="scrubber-time">Tick {formatTicks(time)}</span>
        <input
          type="range"
          aria-label="Scrub back in time"
          min={wholeSpan(recording).from}
          max={last}
          value={Math.floor(time)}
          disabled={last === 0}
          onInput={scrub}
        />
        <button class="quiet" disabled={past === null} onClick={() => scrubTo(Infinity)}>
          Now
        </button>
      </div>
      <p class="why" aria-live={selection.value || isStepping ? 'polite' : 'off'}>
        {why ?? (doubt ? <b>{doubt}</b> : <span class="muted">{idleText(recording)}</span>)}
      </p>
    </div>
  );
}

function idleText({ commands, source }: Recording): string {
  if (selection.value) return 'No process was on the CPU when that line was printed.';
  if (cursor.value !== null) return 'Nothing ran at this moment.';
  if (commands.length === 0 && source.origin !== 'log') {
    return 'Start the test with the blue button, or type a command in the console.';
  }
  return 'Choose a bar or a console line to learn why that process ran then.';
}
