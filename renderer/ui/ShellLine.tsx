import { Fragment, type JSX } from 'preact';

/** A line as it is typed at the prompt. It wraps between jobs, where it can. */
export function ShellLine({ line }: { line: string }): JSX.Element {
  return (
    <code class="shell-line">
      {line.split(/(?<=;) /).map((command, index) => (
        <Fragment key={index}>
          {index > 0 && ' '}
          <span>{command}</span>
        </Fragment>
      ))}
    </code>
  );
}
