import { kindOfPath } from '../../core/protocol/own-kernel';
import { call } from '../gateway';
import type { DropTarget } from '../shell/drop';
import { openDisk, openKernel } from './open';

export const openDropped: DropTarget = async (path) => {
  const kind = await call(kindOfPath, path);
  if (kind !== null) await (kind === 'disk' ? openDisk(path) : openKernel(path));
  return kind !== null;
};
