import type { Settings } from '../settings';
import { broadcast, request } from './channel';
import type { CommandId } from './commands';

export interface Desktop {
  username: string;
  settings: Settings;
  /** Why the stored settings could not be read. */
  settingsProblem: string | null;
  screenReader: boolean;
}

export const describeDesktop = request<undefined, Desktop>('desktop.describe');
export const saveSettings = request<Settings>('desktop.save-settings');
export const readClipboard = request<undefined, string>('desktop.read-clipboard');
export const writeClipboard = request<string>('desktop.write-clipboard');
export const menuCommand = broadcast<CommandId>('desktop.menu-command');
