/** Choosing what the machine boots, and the list of recent choices. */
import { computed, effect, signal } from '@preact/signals';
import {
  askForBuild,
  askForMissingDisk,
  listRecentKernels,
  rememberKernel,
  type KernelChoice,
  type RecentKernels,
} from '../../core/protocol/own-kernel';
import type { RunSpec, Script } from '../../core/run/run-spec';
import { call } from '../gateway';
import { changing } from '../state/changes';
import { onCommand } from '../state/commands';
import { boot, reboot, spec } from '../state/machine';
import { attempt, complain } from '../state/messages';
import { view } from '../state/view';

export const recentKernels = signal<KernelChoice[]>([]);

/** The field that the user once chose may be gone from today's build. */
export async function bootBuild(wanted: RunSpec, script?: Script): Promise<void> {
  try {
    await boot(wanted, script);
  } catch (error) {
    if (wanted.queueField === undefined) throw error;
    await boot({ ...wanted, queueField: undefined }, script);
  }
}

export async function openKernel(kernel: string): Promise<void> {
  const { queueField } = recentKernels.value.find((recent) => recent.kernel === kernel) ?? {};
  const asking = call(askForMissingDisk, kernel);
  await changing(asking.then((disk) => open({ kernel, disk: disk ?? undefined, queueField })));
}

export async function open(choice: Partial<KernelChoice>): Promise<void> {
  await changing(bootBuild({ policy: spec.value.policy, ...choice }));
  view.value = 'run';
}

export async function openDisk(disk: string): Promise<void> {
  await reboot({ disk });
  view.value = 'run';
}

export async function askAndOpen(what: 'folder' | 'kernel' | 'disk'): Promise<void> {
  const path = await call(askForBuild, what);
  if (path !== null) await (what === 'disk' ? openDisk(path) : openKernel(path));
}

onCommand('open-kernel-folder', () => askAndOpen('folder'));
onCommand('open-kernel-file', () => askAndOpen('kernel'));
onCommand('use-bundled-kernel', () => open({}));

let toldOfProblem = false;

function showRecent({ kernels, problem }: RecentKernels): void {
  recentKernels.value = kernels;
  if (problem && !toldOfProblem) complain(problem);
  toldOfProblem ||= problem !== null;
}

/** As text, so that a boot with the same choice is no change. */
const choice = computed(() => {
  const { kernel, disk, queueField } = spec.value;
  return kernel === undefined ? null : JSON.stringify({ kernel, disk, queueField });
});

void attempt(async () => showRecent(await call(listRecentKernels)));
effect(() => {
  const chosen = choice.value;
  if (chosen) void attempt(async () => showRecent(await call(rememberKernel, JSON.parse(chosen))));
});
