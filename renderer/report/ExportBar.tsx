import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { exportDraft, exportProgress, revealExport } from '../../core/protocol/report';
import type { Paper } from '../../core/report/draft';
import { EXPORT_STEPS, type ExportStep, type Format } from '../../core/report/exporting';
import { call, listen } from '../gateway';
import { onCommand } from '../state/commands';
import { announce, attempt } from '../state/messages';
import { view } from '../state/view';
import { catchUpWithRun } from './chosen-run';
import { draft, edit, saveState } from './draft-state';

const SAVE_WORDS = {
  saved: 'Saved',
  saving: 'Saving…',
  failed: 'Not saved',
  unreadable: 'Not saved',
};

const step = signal<ExportStep | null>(null);
listen(exportProgress, (reached) => (step.value = reached));

async function exportAs(format: Format): Promise<void> {
  if (step.value) return;
  view.value = 'report';
  catchUpWithRun();
  try {
    const path = await call(exportDraft, format);
    const reveal = { label: 'Show in folder', run: () => call(revealExport) };
    if (path) announce(`Exported to ${path}.`, reveal);
  } finally {
    step.value = null;
  }
}

onCommand('export-pdf', () => exportAs('pdf'));
onCommand('export-docx', () => exportAs('docx'));

export function ExportBar(): JSX.Element {
  const steps = Object.keys(EXPORT_STEPS);
  const busy = step.value !== null;
  return (
    <div class="report-bar">
      <button class="primary" aria-disabled={busy} onClick={() => attempt(() => exportAs('pdf'))}>
        Export PDF
      </button>
      <button aria-disabled={busy} onClick={() => attempt(() => exportAs('docx'))}>
        Export DOCX
      </button>
      <select
        aria-label="Paper"
        value={draft.value.paper}
        onChange={({ currentTarget }) => edit({ paper: currentTarget.value as Paper })}
      >
        <option value="a4">A4</option>
        <option value="letter">Letter</option>
      </select>
      <span class="report-progress" role="status">
        {step.value && (
          <>
            <progress
              aria-label="Export"
              max={steps.length}
              value={steps.indexOf(step.value) + 0.5}
            />
            {EXPORT_STEPS[step.value]}…
          </>
        )}
      </span>
      <span class="muted report-saved">{SAVE_WORDS[saveState.value.kind]}</span>
    </div>
  );
}
