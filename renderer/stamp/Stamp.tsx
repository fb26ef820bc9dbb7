import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { describeSource, stampTime } from '../../core/stamp';
import { desktop } from '../state/desktop';
import { opened, shown } from '../state/shown';
import './stamp.css';

const time = signal('');

function keepTime(): void {
  time.value = stampTime(new Date());
  setTimeout(keepTime, 1000 - (Date.now() % 1000));
}
keepTime();

/** What the panes show. A run that was opened again must not pass for one made just now. */
export const stampSource = computed(() => {
  const source = shown.value?.source;
  if (!source) return 'no kernel yet';
  const replayed = opened.value !== null && source.origin !== 'log';
  return `${replayed ? 'recorded run, ' : ''}${describeSource(source)}`;
});

export function Stamp(): JSX.Element {
  return (
    <section class="stamp" aria-label="Stamp">
      <b>
        <bdi>{desktop.value?.username}</bdi>
      </b>{' '}
      <time>{time}</time> <span>{stampSource}</span>
    </section>
  );
}
