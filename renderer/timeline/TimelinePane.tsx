import { computed, effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Recording } from '../../core/run/recording';
import {
  followedSpan,
  spanShowing,
  wholeSpan,
  zoomedSpan,
  type Span,
} from '../../core/timeline/span';
import { Pane } from '../shell/Pane';
import { activity, cursor, revision, selectSlice, selection, shown } from '../state/shown';
import { Moment } from './Moment';
import { SliceTable } from './SliceTable';
import { Timeline, ZOOM_STEP } from './Timeline';

/** Where the user has zoomed or panned to. Null follows the run. */
const chosenSpan = signal<Span | null>(null);
const asTable = signal(false);

const span = computed(() => {
  void activity.value;
  return chosenSpan.value ?? (shown.value ? followedSpan(shown.value) : { from: 0, to: 1 });
});

effect(() => {
  void shown.value;
  chosenSpan.value = null;
});

effect(() => {
  const at = selection.value?.at ?? cursor.value;
  const recording = shown.peek();
  if (at === null || !recording) return;
  const showing = spanShowing(span.peek(), Math.max(0, at - recording.origin));
  if (showing !== span.peek()) chosenSpan.value = showing;
});

export function TimelinePane(): JSX.Element {
  const recording = shown.value;
  if (!recording) {
    return (
      <Pane name="Timeline">
        <p class="why muted">The machine is starting.</p>
      </Pane>
    );
  }
  return (
    <Pane name="Timeline" tools={<Tools recording={recording} />}>
      <div class="timeline-body" hidden={asTable.value}>
        <Bars recording={recording} />
      </div>
      <Table recording={recording} />
      <Moment recording={recording} />
    </Pane>
  );
}

function Bars({ recording }: { recording: Recording }): JSX.Element {
  void revision.value;
  return (
    <Timeline
      recording={recording}
      label="What ran when, in a lane for each queue"
      // A new object, so that the timeline looks again at a recording that has grown in place.
      span={{ ...span.value }}
      onSpan={(to) => (chosenSpan.value = to)}
      cursor={cursor.value}
      selected={selection.value?.slice}
      onSelect={(slice) => (slice ? selectSlice(slice) : (selection.value = null))}
    />
  );
}

function Table({ recording }: { recording: Recording }): JSX.Element {
  void activity.value;
  const visible = {
    class: 'slice-table',
    tabIndex: 0,
    role: 'group',
    'aria-label': 'Slices',
  } as const;
  return (
    <div {...(asTable.value ? visible : { class: 'for-screen-readers' })}>
      <SliceTable recording={recording} span={span.value} />
    </div>
  );
}

function Tools({ recording }: { recording: Recording }): JSX.Element {
  const zoom = (factor: number) => () => (chosenSpan.value = zoomedSpan(span.value, factor));
  return (
    <>
      <span class="timeline-unit muted">1 tick = {recording.policy.tickMs} ms</span>
      <button class="quiet" aria-label="Zoom out" onClick={zoom(1 / ZOOM_STEP)}>
        −
      </button>
      <button class="quiet" aria-label="Zoom in" onClick={zoom(ZOOM_STEP)}>
        +
      </button>
      <button class="quiet" onClick={() => (chosenSpan.value = wholeSpan(recording))}>
        Fit
      </button>
      <button
        class="quiet"
        aria-pressed={chosenSpan.value === null}
        onClick={() => (chosenSpan.value = chosenSpan.value ? null : span.value)}
      >
        Follow
      </button>
      <button
        class="quiet"
        aria-pressed={asTable.value}
        onClick={() => (asTable.value = !asTable.value)}
      >
        Table
      </button>
    </>
  );
}
