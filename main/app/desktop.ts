import { app, clipboard, nativeTheme } from 'electron';
import * as z from 'zod';
import {
  describeDesktop,
  readClipboard,
  saveSettings,
  saveWorkspace,
  writeClipboard,
} from '../../core/protocol/desktop';
import { readSettings, settingsSchema, writeSettings } from '../files/settings';
import { readStored, updateStored } from '../files/stored';
import { username } from '../files/username';
import { WORKSPACE_FORMAT, workspaceSchema } from '../files/workspace';
import { dataHome, workspacePath } from '../paths';
import { handle } from './gateway';
import { nothing } from './schemas';

export function serveDesktop(): void {
  const path = dataHome('settings.json');
  nativeTheme.themeSource = readSettings(path).settings.theme;
  handle(describeDesktop, nothing, () => {
    const { settings, problem } = readSettings(path);
    const stored = readStored(workspacePath(), WORKSPACE_FORMAT);
    return {
      username: username(),
      settings,
      workspace: stored.content,
      problems: [problem, stored.problem].filter((it) => it !== null),
      screenReader: app.isAccessibilitySupportEnabled(),
    };
  });
  handle(saveWorkspace, workspaceSchema.partial(), (changes) =>
    updateStored(workspacePath(), WORKSPACE_FORMAT, changes),
  );
  handle(saveSettings, settingsSchema, (settings) => {
    nativeTheme.themeSource = settings.theme;
    return writeSettings(path, settings);
  });
  handle(readClipboard, nothing, () => clipboard.readText());
  handle(writeClipboard, z.string(), (text) => clipboard.writeText(text));
}
