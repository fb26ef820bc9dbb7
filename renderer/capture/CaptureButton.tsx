import type { JSX } from 'preact';
import { COMMANDS } from '../../core/protocol/commands';
import { DropDown } from '../shell/DropDown';
import { Icon } from '../shell/Icon';
import { onCommand, shortcutText } from '../state/commands';
import { attempt } from '../state/messages';
import { capturePane, captureWholeRun, captureWindow } from './capture';
import './capture.css';

const OTHER_CAPTURES = [
  ['capture-console', () => capturePane('console')],
  ['capture-timeline', () => capturePane('timeline')],
  ['capture-whole-run', captureWholeRun],
] as const;

onCommand('capture', captureWindow);
for (const [id, capture] of OTHER_CAPTURES) onCommand(id, capture);

export function CaptureButton(): JSX.Element {
  const items = OTHER_CAPTURES.map(([id, run]) => ({ label: COMMANDS[id].label, run }));
  return (
    <div class="capture-buttons">
      <button
        title={`Save a stamped picture of the window (${shortcutText('capture')})`}
        onClick={() => attempt(captureWindow)}
      >
        <Icon name="camera" />
        Capture
      </button>
      <DropDown label="Other pictures" items={items} />
    </div>
  );
}
