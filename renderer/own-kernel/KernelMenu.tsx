import type { JSX } from 'preact';
import { COMMANDS } from '../../core/protocol/commands';
import { DropDown } from '../shell/DropDown';
import { spec } from '../state/machine';
import { askAndOpen, open, recentKernels } from './open';

const MAX_PATH_SHOWN = 44;

export function KernelMenu(): JSX.Element {
  const { kernel, disk, exercise } = spec.value;
  const isBundled = [kernel, disk, exercise].every((part) => part === undefined);
  const items = [
    { label: COMMANDS['open-kernel-folder'].label, run: () => askAndOpen('folder') },
    { label: COMMANDS['open-kernel-file'].label, run: () => askAndOpen('kernel') },
    { label: 'Use another disk…', run: () => askAndOpen('disk') },
    ...(isBundled ? [] : [{ label: COMMANDS['use-bundled-kernel'].label, run: () => open({}) }]),
    ...recentKernels.value.map((choice) => ({
      label: `Recent: ${endOf(choice.kernel)}`,
      run: () => open(choice),
    })),
  ];
  return <DropDown items={items}>Your kernel</DropDown>;
}

/** Paths differ at their ends. */
function endOf(path: string): string {
  const characters = [...path];
  return characters.length > MAX_PATH_SHOWN
    ? `…${characters.slice(-MAX_PATH_SHOWN).join('')}`
    : path;
}
