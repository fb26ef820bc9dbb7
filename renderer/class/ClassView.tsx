import type { JSX } from 'preact';

export function ClassView(): JSX.Element | null {
  return null;
}
