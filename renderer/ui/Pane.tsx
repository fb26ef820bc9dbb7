import type { ComponentChildren, JSX } from 'preact';

interface Props {
  /** The heading, and the region's accessible name. */
  name: string;
  /** Stands beside the heading. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Pane({ name, tools, children }: Props): JSX.Element {
  return (
    <section class={`pane pane-${name.toLowerCase().replace(/\W+/g, '-')}`} aria-label={name}>
      <div class="pane-head">
        <h2>{name}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}
