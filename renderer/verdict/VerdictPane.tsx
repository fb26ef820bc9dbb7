import type { JSX } from 'preact';

export function VerdictPane(): JSX.Element | null {
  return null;
}
