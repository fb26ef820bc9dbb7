import type { JSX } from 'preact';
import { lanesOf } from '../../core/timeline/lanes';
import { formatTicks, type Span } from '../../core/timeline/span';
import { axisMargins } from '../timeline/timeline-chart';
import type { Inquiry, Pin } from './inquiry';
import { stretchesOf } from './stretches';

/** A screen reader is given no more than this many of the values in view. */
const MAX_SPOKEN = 40;

/** The pinned values, each as a strip on the timeline's own axis. */
export function Tracks({ inquiry, span }: { inquiry: Inquiry; span: Span }): JSX.Element {
  const { left, right } = axisMargins(lanesOf(inquiry.run.recording));
  return (
    <div class="tracks" style={{ '--left': `${left}rem`, '--right': `${right}rem` }}>
      {inquiry.pins.value.map((pin) => (
        <Track key={pin.path} inquiry={inquiry} pin={pin} span={span} />
      ))}
    </div>
  );
}

function Track({ inquiry, pin, span }: { inquiry: Inquiry; pin: Pin; span: Span }): JSX.Element {
  const { origin } = inquiry.run.recording;
  const stretches = stretchesOf(pin, origin, span);
  const along = (ticks: number): string => `${(100 * ticks) / (span.to - span.from)}%`;
  const spoken = stretches.map(
    ({ text, from }) => `${text ?? 'many values'} from tick ${formatTicks(from)}`,
  );
  const rest = spoken.length > MAX_SPOKEN ? ', and more. Zoom in for those' : '';
  const cursor = (inquiry.at.value ?? -Infinity) - origin;
  return (
    <div class="track">
      <button
        class="quiet"
        aria-label={`Unpin ${pin.path}`}
        onClick={() => inquiry.unpin(pin.path)}
      >
        Unpin
      </button>
      <span class="track-name" title={`${pin.path}, as each tick ends`}>
        <code>{pin.path.replace(/^ptable\./, '')}</code>
        {pin.pid !== undefined && ` (pid ${pin.pid} when pinned)`}
      </span>
      <div
        class="strip"
        role="img"
        aria-label={`${pin.path}: ${spoken.slice(0, MAX_SPOKEN).join(', ') || 'not known here'}${rest}`}
      >
        {stretches.map(({ text, from, to }, index) => (
          <span
            key={from}
            class={text === null ? 'crowded' : undefined}
            title={spoken[index]}
            style={{ left: along(from - span.from), width: along(to - from) }}
          >
            {text}
          </span>
        ))}
        {cursor >= span.from && cursor <= span.to && (
          <i style={{ left: along(cursor - span.from) }} />
        )}
      </div>
    </div>
  );
}
