import type { JSX } from 'preact';

/** Outlines on a 16 × 16 grid. */
const PATHS = {
  play: 'M4.5 2.8v10.4L13 8z',
  pause: 'M5 3v10M11 3v10',
  step: 'M3.5 3.5v9L10 8zM12.8 3.5v9',
  decision: 'M2 4v8l5-4zM7.5 4v8l5-4zM14 4v8',
  stop: 'M4 4h8v8H4z',
  restart: 'M3 8a5 5 0 1 0 1.6-3.7M4.2 1.6v3h3',
  camera: 'M2 5h3l1-2h4l1 2h3v8H2zM8 6.6a2.1 2.1 0 1 0 .01 0',
  theme: 'M8 2a6 6 0 1 0 .01 0M8 2v12M8 5l4-1M8 8h6M8 11l4 1',
  present: 'M2 3h12v8H2zM8 11v3M5 14h6',
  folder: 'M2 3.5h4.5l1.5 2h6v7H2z',
  back: 'M13 8H3M7 4L3 8l4 4',
  plus: 'M8 3v10M3 8h10',
  left: 'M10 4L6 8l4 4',
  right: 'M6 4l4 4-4 4',
  code: 'M5.5 4.5L2 8l3.5 3.5M10.5 4.5L14 8l-3.5 3.5',
  down: 'M4 6l4 4 4-4',
};

export function Icon({ name }: { name: keyof typeof PATHS }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
