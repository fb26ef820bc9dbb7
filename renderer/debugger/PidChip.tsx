import type { JSX } from 'preact';
import type { Run } from '../model/run';

/** It has no name, since the run knows only a process's last, and `exec` changes it. */
export function PidChip({ pid, run }: { pid: number; run: Run }): JSX.Element {
  return (
    <span class="chip" title={`pid ${pid}`} style={{ background: run.recording.colourOf(pid) }}>
      <span class="for-screen-readers">pid </span>
      <b>{pid}</b>
    </span>
  );
}
