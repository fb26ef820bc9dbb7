import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { COMMANDS, shortcutOf, type CommandId } from '../../core/protocol/commands';
import { menuCommand } from '../../core/protocol/desktop';
import { send } from './gateway';

const separator: Item = { type: 'separator' };

function items(...ids: CommandId[]): Item[] {
  return ids.map((id) => ({
    id,
    label: COMMANDS[id].label,
    accelerator: shortcutOf(id),
    click: () => send(menuCommand, id),
  }));
}

export function installMenu(): void {
  const onMac = process.platform === 'darwin';
  const template: Item[] = [
    ...(onMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [...items('capture'), separator, { role: onMac ? 'close' : 'quit' }],
    },
    { role: 'editMenu' },
    {
      label: '&Machine',
      submenu: [
        ...items('run-test'),
        separator,
        ...items('pause', 'step', 'step-to-decision'),
        separator,
        ...items('stop-jobs', 'restart'),
      ],
    },
    {
      label: '&View',
      submenu: [
        ...items('toggle-theme', 'toggle-presentation'),
        separator,
        { role: 'zoomIn', label: 'Larger text' },
        { role: 'zoomOut', label: 'Smaller text' },
        { role: 'resetZoom', label: 'Normal text' },
        { role: 'togglefullscreen' },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
