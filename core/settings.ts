export const THEMES = ['system', 'light', 'dark'] as const;

export interface Settings {
  theme: (typeof THEMES)[number];
  presentation: boolean;
}

export const DEFAULT_SETTINGS: Settings = { theme: 'system', presentation: false };
