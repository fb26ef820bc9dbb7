import { Fragment, type ComponentChildren, type JSX } from 'preact';

export function Terms({ terms }: { terms: [ComponentChildren, string][] }): JSX.Element {
  return (
    <dl class="terms">
      {terms.map(([term, text]) => (
        <Fragment key={text}>
          <dt>{term}</dt>
          <dd>{text}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
