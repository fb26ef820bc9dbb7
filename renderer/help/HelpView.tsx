import type { JSX } from 'preact';

export function HelpView(): JSX.Element | null {
  return null;
}
