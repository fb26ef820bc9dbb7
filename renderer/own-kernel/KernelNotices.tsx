import type { JSX } from 'preact';

export function KernelNotices(): JSX.Element | null {
  return null;
}
