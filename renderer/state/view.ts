import { signal } from '@preact/signals';
import { onCommand } from './commands';

export const VIEWS = ['run', 'lab', 'report', 'class', 'help'] as const;
export type View = (typeof VIEWS)[number];

export const view = signal<View>('run');

for (const name of VIEWS) onCommand(`view-${name}`, () => (view.value = name));
