import { computed, effect, signal } from '@preact/signals';
import type { Desktop } from '../model/desktop';

/** Gives the page its theme and text size. */
export class Appearance {
  /** Changes once the page has its new colours and text size. Whatever draws itself reads this. */
  readonly look = signal('');

  private readonly systemIsDark = signal(false);
  private readonly theme = computed(() => {
    const chosen = this.desktop.settings.value.theme;
    return chosen === 'system' ? (this.systemIsDark.value ? 'dark' : 'light') : chosen;
  });

  constructor(private readonly desktop: Desktop) {
    const darkScheme = matchMedia('(prefers-color-scheme: dark)');
    this.systemIsDark.value = darkScheme.matches;
    darkScheme.addEventListener('change', () => (this.systemIsDark.value = darkScheme.matches));
    const noteLook = (): void => void (this.look.value = `${this.theme.peek()} ${remInPixels()}`);
    effect(() => {
      const { dataset } = document.documentElement;
      dataset.theme = this.theme.value;
      dataset.presentation = String(desktop.settings.value.presentation);
      noteLook();
    });
    // The text size follows the window's size.
    addEventListener('resize', noteLook);
  }

  toggleTheme(): void {
    this.desktop.changeSettings({ theme: this.theme.value === 'dark' ? 'light' : 'dark' });
  }
}

/** The value of a CSS custom property, for what draws itself. */
export function styleToken(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
}

export function remInPixels(): number {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}
