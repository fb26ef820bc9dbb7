import type { JSX } from 'preact';
import { captureWindow, copyCapture, revealCapture } from '../../core/protocol/capture';
import { call } from '../gateway';
import { Icon } from '../shell/Icon';
import { onCommand, shortcutText } from '../state/commands';
import { announce, attempt, message } from '../state/messages';

async function capture(): Promise<void> {
  // The last capture's message must not be in this one.
  message.value = null;
  await new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(painted)));
  const name = await call(captureWindow);
  announce(
    'The picture is saved.',
    { label: 'Copy', run: () => call(copyCapture, name).then(() => announce('Copied.')) },
    { label: 'Show in folder', run: () => call(revealCapture, name) },
  );
}

onCommand('capture', capture);

export function CaptureButton(): JSX.Element {
  return (
    <button
      title={`Save a stamped picture of the window (${shortcutText('capture')})`}
      onClick={() => attempt(capture)}
    >
      <Icon name="camera" />
      Capture
    </button>
  );
}
