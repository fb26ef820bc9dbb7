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
      submenu: [
        ...items(
          'open-kernel-folder',
          'new-project',
          'open-kernel-file',
          'use-bundled-kernel',
          'save',
        ),
        separator,
        ...items('open-log', 'paste-log', 'open-class', 'open-class-file'),
        separator,
        ...items('open-run', 'save-run', 'open-policy', 'save-policy'),
        separator,
        ...items(
          'capture',
          'capture-console',
          'capture-timeline',
          'capture-window',
          'capture-whole-run',
        ),
        ...items('export-pdf', 'export-docx'),
        separator,
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Machine',
      submenu: [
        ...items('run-test', 'test-thoroughly'),
        separator,
        ...items('pause', 'step', 'step-to-decision', 'quiz'),
        separator,
        ...items('stop-jobs', 'restart'),
      ],
    },
    {
      label: '&View',
      submenu: [
        ...items('view-run', 'view-code', 'view-lab', 'view-report', 'view-class'),
        separator,
        ...items('toggle-theme', 'toggle-presentation'),
        separator,
        { role: 'zoomIn', label: 'Larger text' },
        { role: 'zoomOut', label: 'Smaller text' },
        { role: 'resetZoom', label: 'Normal text' },
        { role: 'togglefullscreen' },
      ],
    },
    {
      role: 'help',
      submenu: [...items('view-help'), ...(onMac ? [] : [{ role: 'about' } as const])],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
