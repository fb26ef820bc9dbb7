import { app, clipboard, nativeTheme } from 'electron';
import * as z from 'zod';
import {
  describeDesktop,
  readClipboard,
  saveSettings,
  writeClipboard,
} from '../../core/protocol/desktop';
import { readSettings, settingsSchema, writeSettings } from '../files/settings';
import { username } from '../files/username';
import { dataHome } from '../paths';
import { handle } from './gateway';
import { nothing } from './schemas';

export function serveDesktop(): void {
  const path = dataHome('settings.json');
  nativeTheme.themeSource = readSettings(path).settings.theme;
  handle(describeDesktop, nothing, () => {
    const { settings, problem } = readSettings(path);
    const screenReader = app.isAccessibilitySupportEnabled();
    return { username: username(), settings, settingsProblem: problem, screenReader };
  });
  handle(saveSettings, settingsSchema, (settings) => {
    nativeTheme.themeSource = settings.theme;
    return writeSettings(path, settings);
  });
  handle(readClipboard, nothing, () => clipboard.readText());
  handle(writeClipboard, z.string(), (text) => clipboard.writeText(text));
}
