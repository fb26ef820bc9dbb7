import './styles/tokens.css';
import './styles/controls.css';
import { render } from 'preact';
import { focusConsole } from './console/ConsolePane';
import { openDropped as openLabFile } from './lab/dropped';
import { openDropped as openKernel } from './own-kernel/dropped';
import { App } from './shell/App';
import { acceptDrops } from './shell/drop';
import { onCommand } from './state/commands';
import { loadDesktop, togglePresentation, toggleTheme } from './state/desktop';
import { restart } from './state/machine';
import { attempt } from './state/messages';
import { openDropped as openLogs } from './verdict/dropped';

/** The terminal and the chart measure their text once, so its fonts must be there first. */
const MEASURED_FONTS = [
  '1em "JetBrains Mono"',
  '1em "Atkinson Hyperlegible Next"',
  'bold 1em "Atkinson Hyperlegible Next"',
];

async function start(): Promise<void> {
  void attempt(restart);
  acceptDrops([openLabFile, openKernel, openLogs]);
  onCommand('toggle-theme', toggleTheme);
  onCommand('toggle-presentation', togglePresentation);
  await Promise.all([
    attempt(loadDesktop),
    ...MEASURED_FONTS.map((font) => document.fonts.load(font)),
  ]);
  render(<App />, document.body);
  focusConsole();
}

void start();
