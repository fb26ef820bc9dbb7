import { computed, effect, signal } from '@preact/signals';
import { describeDesktop, saveSettings, type Desktop } from '../../core/protocol/desktop';
import { DEFAULT_SETTINGS, type Settings } from '../../core/settings';
import { call } from '../gateway';
import { attempt, complain } from './messages';

const darkScheme = matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = signal(darkScheme.matches);
darkScheme.addEventListener('change', () => (systemIsDark.value = darkScheme.matches));

export const desktop = signal<Desktop | null>(null);
export const settings = signal<Settings>(DEFAULT_SETTINGS);
const theme = computed(() => {
  const chosen = settings.value.theme;
  return chosen === 'system' ? (systemIsDark.value ? 'dark' : 'light') : chosen;
});

/** Changes once the page has its new colours and text size. Whatever draws itself reads this. */
export const appearance = signal('');

effect(() => {
  const { dataset } = document.documentElement;
  dataset.theme = theme.value;
  dataset.presentation = String(settings.value.presentation);
  noteAppearance();
});
// The text size follows the window's size.
addEventListener('resize', noteAppearance);

function noteAppearance(): void {
  appearance.value = `${theme.peek()} ${remInPixels()}`;
}

export async function loadDesktop(): Promise<void> {
  const described = await call(describeDesktop);
  desktop.value = described;
  settings.value = described.settings;
  if (described.settingsProblem) complain(described.settingsProblem);
}

function change(changes: Partial<Settings>): void {
  settings.value = { ...settings.value, ...changes };
  void attempt(() => call(saveSettings, settings.value));
}

export function toggleTheme(): void {
  change({ theme: theme.value === 'dark' ? 'light' : 'dark' });
}

export function togglePresentation(): void {
  change({ presentation: !settings.value.presentation });
}

/** The value of a CSS custom property, for what draws itself. */
export function styleToken(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
}

export function remInPixels(): number {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}
