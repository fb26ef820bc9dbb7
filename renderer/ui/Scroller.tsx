import type { ComponentChildren, JSX } from 'preact';
import './scroller.css';

/** The body of a pane. It takes focus, so that it can be scrolled from the keyboard. */
export function Scroller(props: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="scroller" role="group" aria-label={props.label} tabIndex={0}>
      {props.children}
    </div>
  );
}
