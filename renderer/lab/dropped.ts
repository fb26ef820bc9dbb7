import { SAVED_RUN_EXTENSION } from '../../core/saved-run/saved-run';
import type { DropTarget } from '../shell/drop';
import { openSavedRun } from './actions';
import { openPolicyFile } from './policy/draft';

export const openDropped: DropTarget = async (path) => {
  const name = path.toLowerCase();
  if (name.endsWith(`.${SAVED_RUN_EXTENSION}`)) await openSavedRun(path);
  else if (name.endsWith('.json')) await openPolicyFile(path);
  else return false;
  return true;
};
