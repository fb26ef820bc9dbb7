import type { Move } from '../../core/debugger/view';

export interface Step {
  how: Extract<Move, { kind: 'step' }>['how'];
  label: string;
  /** As in gdb, where it has one. With Shift the step goes back. */
  key: string;
  forwards: string;
  backwards: string;
  help: string;
}

export const STEPS: Step[] = [
  {
    how: 'over',
    label: 'Line',
    key: 'N',
    forwards: 'Next line',
    backwards: 'Previous line',
    help: 'The next line, over any call',
  },
  {
    how: 'into',
    label: 'Into',
    key: 'S',
    forwards: 'Into the call',
    backwards: 'Back into the call',
    help: 'The next line, also inside a call',
  },
  {
    how: 'out',
    label: 'Out',
    key: 'F',
    forwards: 'Out of the function',
    backwards: 'Back out of the function',
    help: 'Finish this function',
  },
  {
    how: 'decision',
    label: 'Decision',
    key: 'D',
    forwards: 'Later decision',
    backwards: 'Earlier decision',
    help: 'The scheduler’s next decision',
  },
];
