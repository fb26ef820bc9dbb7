import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { setDraftAside, syncDraft } from '../../core/protocol/report';
import { call } from '../gateway';
import { Banner } from '../shell/Banner';
import { attempt } from '../state/messages';
import { refreshCaptures } from './capture-state';
import { Checklist } from './Checklist';
import { catchUpWithRun } from './chosen-run';
import { codeSource, refreshCode } from './code-state';
import { draftOpened, keptNotice, saveState } from './draft-state';
import { Editor } from './Editor';
import { ExportBar } from './ExportBar';
import { Preview } from './Preview';
import './report.css';

export function ReportView(): JSX.Element {
  useEffect(() => {
    // The user may come back from an editor or a file manager.
    const lookAgain = (): void =>
      void attempt(() => Promise.all([refreshCaptures(), refreshCode()]));
    void draftOpened.then(() => attempt(() => refreshCaptures().then(catchUpWithRun)));
    addEventListener('focus', lookAgain);
    return () => removeEventListener('focus', lookAgain);
  }, []);
  useEffect(() => void refreshCode(), [JSON.stringify(codeSource.value)]);

  return (
    <div class="report-view">
      <ExportBar />
      <SaveProblems />
      <Editor />
      <div class="report-side">
        <Checklist />
        <Preview />
      </div>
    </div>
  );
}

function SaveProblems(): JSX.Element {
  const state = saveState.value;
  const retry = { label: 'Try again', run: () => call(syncDraft) };
  const startAfresh = { label: 'Keep it aside and start anew', run: () => call(setDraftAside) };
  return (
    <div class="report-problems">
      {state.kind === 'failed' && (
        <Banner tone="error" offers={[retry]}>
          {state.message} Your text is safe in this window, and is saved as soon as it can be.
        </Banner>
      )}
      {state.kind === 'unreadable' && (
        <Banner tone="error" offers={[retry, startAfresh]}>
          {state.message} Nothing is saved for now.
        </Banner>
      )}
      {keptNotice.value && (
        <Banner tone="warning" onDismiss={() => (keptNotice.value = null)}>
          {keptNotice.value}
        </Banner>
      )}
    </div>
  );
}
