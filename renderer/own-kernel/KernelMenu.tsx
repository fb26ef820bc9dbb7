import type { JSX } from 'preact';

export function KernelMenu(): JSX.Element | null {
  return null;
}
