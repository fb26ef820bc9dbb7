import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { attempt, type Offer } from '../state/messages';
import { Icon } from './Icon';

interface Props {
  items: Offer[];
  /** The button's accessible name, where its children do not give one. */
  label?: string;
  children?: ComponentChildren;
}

/** A button that opens a short list of actions. The browser handles focus, Escape and placing. */
export function DropDown({ items, label, children }: Props): JSX.Element {
  const id = useId();
  return (
    <>
      <button popovertarget={id} aria-label={label}>
        {children}
        <Icon name="down" />
      </button>
      <div id={id} class="drop-down" popover="auto">
        {items.map((item, index) => (
          <button
            key={index}
            popovertarget={id}
            popovertargetaction="hide"
            onClick={() => attempt(item.run)}
          >
            {item.label}
          </button>
        ))}
      </div>
    </>
  );
}
