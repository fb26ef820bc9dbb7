import type { JSX } from 'preact';

export function LabNotices(): JSX.Element | null {
  return null;
}
