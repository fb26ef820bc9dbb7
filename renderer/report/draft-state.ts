/** The window's copy of the draft. The main process saves each edit as it is made. */
import { batch, signal } from '@preact/signals';
import { draftNews, editDraft, openDraft } from '../../core/protocol/report';
import { EMPTY_DRAFT, type Draft, type DraftEdit } from '../../core/report/draft';
import type { SaveState } from '../../core/report/saving';
import { call, listen } from '../gateway';
import { attempt, complain } from '../state/messages';

export const draft = signal<Draft>(EMPTY_DRAFT);
export const saveState = signal<SaveState>({ kind: 'saved' });
/** Where a copy of the draft was kept, until the user has read it. */
export const keptNotice = signal<string | null>(null);

export const draftOpened = attempt(async () => {
  const opened = await call(openDraft);
  draft.value = opened.draft;
  saveState.value = opened.state;
  if (opened.state.kind === 'unreadable') complain(opened.state.message);
});

export function edit(change: DraftEdit): void {
  draft.value = { ...draft.peek(), ...change };
  if (saveState.peek().kind === 'saved') saveState.value = { kind: 'saving' };
  void attempt(() => call(editDraft, change));
}

listen(draftNews, ({ state, incoming, notice }) => {
  batch(() => {
    saveState.value = state;
    if (Object.keys(incoming).length > 0) draft.value = { ...draft.value, ...incoming };
    if (notice) keptNotice.value = notice;
  });
});
