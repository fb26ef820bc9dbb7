import type { JSX } from 'preact';

export function CheckNotices(): JSX.Element | null {
  return null;
}
