import { basename, extname } from 'node:path';
import type { OpenDialogOptions } from 'electron';
import * as z from 'zod';
import {
  askForBuild,
  askForMissingDisk,
  buildNews,
  describeBuild,
  kindOfPath,
  listRecentKernels,
  rememberKernel,
  watchBuild,
} from '../../../core/protocol/own-kernel';
import { buildState, BuildWatch, POLL_MS } from '../../own-kernel/build-watch';
import {
  KERNEL_NAMES,
  expectedBuild,
  hasSources,
  isBuildFolder,
  isKernelFile,
  lacksDisk,
} from '../../own-kernel/locate';
import {
  addRecentKernel,
  kernelChoiceSchema,
  readRecentKernels,
} from '../../own-kernel/recent-kernels';
import { dataHome } from '../../paths';
import { askToOpen } from '../dialogs';
import { handle, send } from '../gateway';
import { nothing, pathSchema } from '../schemas';

// Only macOS has a dialog that takes either a file or a folder.
const DIALOGS: Record<'folder' | 'kernel' | 'disk', OpenDialogOptions> = {
  folder: {
    title: 'Open your xv6: the folder in which you run make',
    properties: ['openDirectory'],
  },
  kernel: { title: 'Open a kernel or an xv6.img', properties: ['openFile'] },
  disk: { title: 'Open a disk, such as fs.img', properties: ['openFile'] },
};

export function serveOwnKernel(): void {
  const recentFile = dataHome('recent-kernels.json');
  let poller: NodeJS.Timeout | undefined;
  let watch: BuildWatch | undefined;

  handle(askForBuild, z.enum(['folder', 'kernel', 'disk']), (what) => askToOpen(DIALOGS[what]));
  handle(askForMissingDisk, pathSchema, (kernel) =>
    lacksDisk(kernel) ? askToOpen(DIALOGS.disk) : null,
  );
  handle(kindOfPath, pathSchema, kindOf);
  handle(listRecentKernels, nothing, () => readRecentKernels(recentFile));
  handle(rememberKernel, kernelChoiceSchema, (choice) => addRecentKernel(recentFile, choice));
  handle(describeBuild, kernelChoiceSchema, ({ kernel, disk }) => {
    const files = expectedBuild(kernel, disk);
    return { name: files.label, hasSources: hasSources(kernel), state: buildState(files) };
  });
  const watched = kernelChoiceSchema.extend({ state: z.string(), id: z.int() });
  handle(watchBuild, watched.nullable(), (choice) => {
    clearInterval(poller);
    if (!choice) return;
    const { kernel, disk, state, id } = choice;
    const files = expectedBuild(kernel, disk);
    watch = new BuildWatch(files, (news) => send(buildNews, { ...news, id }), state, watch);
    poller = setInterval(() => watch?.poll(performance.now()), POLL_MS);
  });
}

/** Names count too, so that an empty or damaged kernel is refused for what is wrong with it. */
function kindOf(path: string): 'kernel' | 'disk' | null {
  if (isBuildFolder(path) || isKernelFile(path) || KERNEL_NAMES.includes(basename(path))) {
    return 'kernel';
  }
  return extname(path).toLowerCase() === '.img' ? 'disk' : null;
}
