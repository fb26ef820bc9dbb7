import type { JSX } from 'preact';
import { ConsolePane } from '../console/ConsolePane';
import { QueuesPane } from '../queues/QueuesPane';
import { TimelinePane } from '../timeline/TimelinePane';
import { Notices } from './Notices';
import './run.css';
import { Toolbar } from './Toolbar';

export function RunView(): JSX.Element {
  return (
    <div class="run-view">
      <Toolbar />
      <div class="notices">
        <Notices />
      </div>
      <div class="run-panes">
        <ConsolePane />
        <TimelinePane />
        <div class="run-details">
          <QueuesPane />
        </div>
      </div>
    </div>
  );
}
