import type { JSX } from 'preact';
import { ConsolePane } from '../console/ConsolePane';
import { LabNotices } from '../lab/LabNotices';
import { KernelNotices } from '../own-kernel/KernelNotices';
import { QueuesPane } from '../queues/QueuesPane';
import { TimelinePane } from '../timeline/TimelinePane';
import { CheckNotices } from '../verdict/CheckNotices';
import { VerdictPane } from '../verdict/VerdictPane';
import { Notices } from './Notices';
import './run.css';
import { Toolbar } from './Toolbar';

export function RunView({ hidden }: { hidden: boolean }): JSX.Element {
  return (
    <div class="run-view" hidden={hidden}>
      <Toolbar />
      <div class="notices">
        <Notices />
        <KernelNotices />
        <CheckNotices />
        <LabNotices />
      </div>
      <div class="run-panes">
        <ConsolePane />
        <TimelinePane />
        <QueuesPane />
        <VerdictPane />
      </div>
    </div>
  );
}
