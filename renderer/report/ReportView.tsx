import type { JSX } from 'preact';

export function ReportView(): JSX.Element | null {
  return null;
}
