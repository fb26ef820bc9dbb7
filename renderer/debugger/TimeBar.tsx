import type { JSX } from 'preact';
import { lastActivity, wholeSpan } from '../../core/timeline/span';
import type { Inquiry } from './inquiry';
import { momentText } from './wording';

/** In the scrubber's place. That one pauses the live machine, and this moves the debugger's. */
export function TimeBar({ inquiry }: { inquiry: Inquiry }): JSX.Element {
  const { recording } = inquiry.run;
  const at = inquiry.at.value;
  const time = Math.max(0, (at ?? 0) - recording.origin);

  function goTo(tick: number): void {
    inquiry.run.selection.value = null;
    inquiry.move({ kind: 'time', at: recording.origin + tick });
  }

  return (
    <div class="moment">
      <div class="scrubber">
        <span class="scrubber-time">{at !== null && momentText(time)}</span>
        <input
          type="range"
          aria-label="Go to a tick"
          min={wholeSpan(recording).from}
          max={Math.floor(lastActivity(recording))}
          value={Math.floor(time)}
          disabled={at === null}
          onInput={({ currentTarget }) => goTo(currentTarget.valueAsNumber)}
        />
      </div>
      <p class="why">{inquiry.view.value?.stay.summary}</p>
      {recording.origin > 0 && (
        <p class="since-boot muted">
          Ticks count from the first command.{at !== null && ` Since boot: ${Math.floor(at)}.`}
        </p>
      )}
    </div>
  );
}
