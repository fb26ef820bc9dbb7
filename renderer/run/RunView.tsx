import type { JSX } from 'preact';
import { ConsolePane } from '../console/ConsolePane';
import { useApp } from '../context';
import { QueuesPane } from '../queues/QueuesPane';
import { TimelinePane } from '../timeline/TimelinePane';
import { VerdictPane } from '../verdict/VerdictPane';
import './run.css';
import { Toolbar } from './Toolbar';

export function RunView({ hidden }: { hidden: boolean }): JSX.Element {
  const { desktop, requests, exercises } = useApp();
  // An exercise asks its question in the verdict's place.
  const hasVerdict = !desktop.settings.value.presentation || exercises.current.value !== null;
  return (
    <div class="run-view" hidden={hidden}>
      <Toolbar />
      <div
        class={`run-panes ${hasVerdict ? '' : 'without-verdict'}`}
        aria-busy={requests.opening.value !== null}
      >
        <TimelinePane />
        <ConsolePane />
        <QueuesPane />
        {hasVerdict && <VerdictPane />}
      </div>
    </div>
  );
}
