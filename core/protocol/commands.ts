interface Command {
  label: string;
  /** In Electron's notation. Plain Ctrl+D, Ctrl+P and Ctrl+U belong to the guest's console. */
  shortcut?: string;
}

/** What the menu can ask of the window. */
export const COMMANDS = {
  'run-test': { label: 'Run handout test', shortcut: 'F5' },
  pause: { label: 'Pause or resume', shortcut: 'F6' },
  step: { label: 'Step one tick', shortcut: 'F7' },
  'step-to-decision': { label: 'Step to the next decision', shortcut: 'F8' },
  'stop-jobs': { label: 'Stop all jobs', shortcut: 'Shift+F5' },
  restart: { label: 'Restart the machine', shortcut: 'CmdOrCtrl+R' },
  capture: { label: 'Capture the window', shortcut: 'F9' },
  'toggle-theme': { label: 'Light or dark theme', shortcut: 'CmdOrCtrl+Shift+L' },
  'toggle-presentation': { label: 'Presentation mode', shortcut: 'CmdOrCtrl+Shift+F' },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;

export function shortcutOf(id: CommandId): string | undefined {
  return (COMMANDS[id] as Command).shortcut;
}
