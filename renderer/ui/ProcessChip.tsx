import type { JSX } from 'preact';
import type { Recording } from '../../core/run/recording';

interface Props {
  name: string;
  pid: number;
  /** The run that the process belongs to, which gives it its colour. */
  of: Pick<Recording, 'colourOf'>;
}

export function ProcessChip({ name, pid, of }: Props): JSX.Element {
  return (
    <span class="chip" style={{ background: of.colourOf(pid) }}>
      {name} <b>{pid}</b>
    </span>
  );
}
