import type { JSX } from 'preact';
import { describeOrigin } from '../../core/report/assemble';
import { count } from '../../core/text/plural';
import { useApp } from '../context';
import { CheckField } from './fields';

export function RunChoice(): JSX.Element {
  const {
    messages,
    chosenRun,
    report: { draft, edit },
  } = useApp();
  const { run, keepRun } = draft.value;
  const ticks = run ? Math.round(run.end - (run.slices[0]?.start ?? 0)) : 0;
  return (
    <>
      <h3>Timeline, metrics and verdict</h3>
      <p class="muted">
        {run
          ? `From a run of ${count(ticks, 'tick')}, recorded from ${describeOrigin(run.source)}.`
          : 'They come from the run that you capture.'}
      </p>
      <div class="report-row">
        <button onClick={() => messages.attempt(() => chosenRun.chooseShown())}>
          Use the run on screen
        </button>
        {run && (
          <CheckField checked={keepRun} onChange={(keepRun) => edit({ keepRun })}>
            Keep this run when I capture another
          </CheckField>
        )}
      </div>
    </>
  );
}
