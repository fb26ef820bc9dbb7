/** Boots the user's kernel again when they rebuild it, and repeats their last command. */
import { computed, effect, signal } from '@preact/signals';
import { messageOf } from '../../core/input-error';
import { buildNews, watchBuild } from '../../core/protocol/own-kernel';
import type { RunSpec, Script } from '../../core/run/run-spec';
import { call, listen } from '../gateway';
import { changesEnded } from '../state/changes';
import { reboot, spec } from '../state/machine';
import { announce, attempt } from '../state/messages';
import { activity, live } from '../state/shown';
import { bootBuild } from './open';

export const staleWarning = signal('');
/** Why the latest build was refused. The one before it is still running. */
export const reloadProblem = signal('');

/** It outlives a boot, since a bad build may crash before anything is typed. */
let lastCommand: string | undefined;

function repeatScript(edit = (line: string): string => line): Script {
  return { lines: lastCommand === undefined ? [] : [edit(lastCommand)] };
}

/** Boots with these changes, and types the last command again. */
export function repeatWith(
  changes: Partial<RunSpec>,
  edit?: (line: string) => string,
): Promise<void> {
  return reboot(changes, repeatScript(edit));
}

async function reload(): Promise<void> {
  const rebuilt = spec.value.kernel;
  await changesEnded();
  if (spec.value.kernel !== rebuilt) return;
  try {
    await bootBuild(spec.value, repeatScript());
    announce('Your new build is running.');
  } catch (error) {
    reloadProblem.value = messageOf(error);
  }
}

const kernel = computed(() => spec.value.kernel);
const disk = computed(() => spec.value.disk);

effect(() => {
  const build = kernel.value === undefined ? null : { kernel: kernel.value, disk: disk.value };
  staleWarning.value = '';
  void attempt(() => call(watchBuild, build));
});

effect(() => {
  void kernel.value;
  lastCommand = undefined;
});

effect(() => {
  void live.value;
  reloadProblem.value = '';
});

effect(() => {
  void activity.value;
  lastCommand = live.peek()?.commands.findLast(({ line }) => line.trim())?.line ?? lastCommand;
});

listen(buildNews, (news) => {
  if (news.type === 'rebuilt') void reload();
  else staleWarning.value = news.message;
});
