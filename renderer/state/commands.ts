import { shortcutOf, type CommandId } from '../../core/protocol/commands';
import { menuCommand } from '../../core/protocol/desktop';
import { listen } from '../gateway';
import { attempt } from './messages';

export const isMac = navigator.userAgent.includes('Macintosh');

/** Says what a menu item does. A failure is shown to the user. */
export function onCommand(id: CommandId, action: () => unknown): void {
  listen(menuCommand, (chosen) => {
    if (chosen === id) void attempt(action);
  });
}

/** The shortcut as this platform writes it. */
export function shortcutText(id: CommandId): string {
  const modifier = isMac ? 'Cmd' : 'Ctrl';
  return shortcutOf(id)?.replace('CmdOrCtrl', modifier) ?? '';
}
