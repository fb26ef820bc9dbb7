import type { DraftEdit } from './draft';

export type SaveState =
  | { kind: 'saved' | 'saving' }
  /** The edits are held in memory, and saving is tried again. */
  | { kind: 'failed'; message: string }
  /** The file is damaged or from a newer version. Nothing is written until it is set aside. */
  | { kind: 'unreadable'; message: string };

/** What the store has to tell the window. */
export interface DraftNews {
  state: SaveState;
  /** Fields that changed on disk, in another window. */
  incoming: DraftEdit;
  /** Says where a copy was kept, when one was made. */
  notice?: string;
}
