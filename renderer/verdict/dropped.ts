import { isFolder, readLogAt } from '../../core/protocol/check';
import { checkFolder } from '../class/class-check';
import { call } from '../gateway';
import type { DropTarget } from '../shell/drop';
import { hasTickLines, showLog } from './logs';

/** A build folder has been taken by an earlier target, so a folder here is a class's. */
export const openDropped: DropTarget = async (path) => {
  if (await call(isFolder, path)) {
    await checkFolder(path);
    return true;
  }
  const log = await call(readLogAt, path);
  if (!hasTickLines(log.text)) return false;
  await showLog(log);
  return true;
};
