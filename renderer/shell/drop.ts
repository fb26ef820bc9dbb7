import { pathOfDroppedFile } from '../gateway';
import { attempt, complain } from '../state/messages';

/** Opens a dropped file or folder, or gives false if it is not of this target's kind. */
export type DropTarget = (path: string) => Promise<boolean>;

/** Offers what is dropped on the window to each target in turn. */
export function acceptDrops(targets: DropTarget[]): void {
  addEventListener('dragover', (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
  addEventListener('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    const [file] = files;
    if (!file) return;
    event.preventDefault();
    if (files.length > 1) complain('Drop one file or folder at a time.');
    else void attempt(() => open(pathOfDroppedFile(file), targets));
  });
}

async function open(path: string, targets: DropTarget[]): Promise<void> {
  for (const target of targets) if (await target(path)) return;
  complain(`${path} is not a kernel, a build folder, a log, a policy or a saved run.`);
}
