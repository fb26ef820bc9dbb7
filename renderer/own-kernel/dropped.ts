import { kindOfPath } from '../../core/protocol/own-kernel';
import { call } from '../gateway';
import type { DropTarget } from '../shell/drop';
import { changing } from '../state/changes';
import { openDisk, openKernel } from './open';

export const openDropped: DropTarget = async (path) => {
  const kind = await changing(openIfKernel(path));
  // A disk waits for the kernel that is being opened, so it cannot be part of that change.
  if (kind === 'disk') await openDisk(path);
  return kind !== null;
};

async function openIfKernel(path: string): Promise<'kernel' | 'disk' | null> {
  const kind = await call(kindOfPath, path);
  if (kind === 'kernel') await openKernel(path);
  return kind;
}
