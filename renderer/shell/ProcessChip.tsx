import type { JSX } from 'preact';
import { processColour } from '../../core/schedule/colours';

export function ProcessChip({ name, pid }: { name: string; pid: number }): JSX.Element {
  return (
    <span class="chip" style={{ background: processColour(pid) }}>
      {name} <b>{pid}</b>
    </span>
  );
}
