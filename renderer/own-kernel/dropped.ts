import type { DropTarget } from '../shell/drop';

export const openDropped: DropTarget = async () => false;
