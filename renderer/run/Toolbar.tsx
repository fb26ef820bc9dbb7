import type { JSX } from 'preact';
import { HANDOUT_TEST } from '../../core/policy/policy';
import { SPEEDS, type Speed } from '../../core/protocol/machine';
import { CaptureButton } from '../capture/CaptureButton';
import { KernelMenu } from '../own-kernel/KernelMenu';
import { Icon } from '../shell/Icon';
import { onCommand, shortcutText } from '../state/commands';
import { restart, runHandoutTest, setSpeed, speed, status } from '../state/machine';
import { attempt } from '../state/messages';
import { cursor } from '../state/shown';
import { machineShown, stepTick, stepToDecision, stopJobs, togglePause } from '../state/transport';
import { view } from '../state/view';

onCommand('run-test', () => {
  view.value = 'run';
  return runHandoutTest();
});
onCommand('restart', restart);
onCommand('pause', togglePause);
onCommand('step', stepTick);
onCommand('step-to-decision', stepToDecision);
onCommand('stop-jobs', stopJobs);

export function Toolbar(): JSX.Element {
  return (
    <div class="toolbar">
      <button
        class="primary"
        title={`Boot afresh and type: ${HANDOUT_TEST} (${shortcutText('run-test')})`}
        onClick={() => attempt(runHandoutTest)}
      >
        <Icon name="play" />
        Run handout test
      </button>
      <Transport />
      <div class="toolbar-group">
        <button
          title={`End every job (${shortcutText('stop-jobs')})`}
          disabled={!machineShown.value || !status.value.hasJobs}
          onClick={stopJobs}
        >
          <Icon name="stop" />
          <span class="optional-label">Stop</span>
        </button>
        <button
          title={`Boot again, from a fresh copy of the disk (${shortcutText('restart')})`}
          onClick={() => attempt(restart)}
        >
          <Icon name="restart" />
          <span class="optional-label">Restart</span>
        </button>
      </div>
      <div class="toolbar-end">
        <KernelMenu />
        <CaptureButton />
      </div>
    </div>
  );
}

function Transport(): JSX.Element {
  const { paused } = status.value;
  const canStep = machineShown.value || cursor.value !== null;
  return (
    <div class="toolbar-group" role="group" aria-label="Time">
      <button
        class="pause"
        aria-label={paused ? 'Resume from pause' : undefined}
        title={shortcutText('pause')}
        disabled={!machineShown.value}
        onClick={togglePause}
      >
        <Icon name={paused ? 'play' : 'pause'} />
        {paused ? 'Resume' : 'Pause'}
      </button>
      <button title={`One tick (${shortcutText('step')})`} disabled={!canStep} onClick={stepTick}>
        <Icon name="step" />
        Step
      </button>
      <button
        title={`On to the scheduler's next pick (${shortcutText('step-to-decision')})`}
        disabled={!canStep}
        onClick={stepToDecision}
      >
        <Icon name="decision" />
        <span class="optional-label">Next decision</span>
      </button>
      <select
        aria-label="Speed"
        value={String(speed.value)}
        onChange={({ currentTarget }) => setSpeed(SPEEDS[currentTarget.selectedIndex] ?? 1)}
      >
        {SPEEDS.map((choice) => (
          <option key={choice} value={String(choice)}>
            {speedLabel(choice)}
          </option>
        ))}
      </select>
    </div>
  );
}

function speedLabel(choice: Speed): string {
  if (choice === 'max') return 'Fastest';
  return choice === 1 ? 'Real time' : `${choice}×`;
}
