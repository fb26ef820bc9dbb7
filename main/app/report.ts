import { dialog, shell, type BrowserWindow } from 'electron';
import * as z from 'zod';
import * as protocol from '../../core/protocol/report';
import { codeSourceSchema, draftEditSchema } from '../../core/report/draft-format';
import { FORMATS, type ExportStep, type Format } from '../../core/report/exporting';
import { draftPath } from '../report/draft-file';
import { DraftStore } from '../report/draft-store';
import { exportReport, type Exporter } from '../report/export';
import type { ReportTask } from '../workers/report.worker';
import { askToOpen, askWhereToSave } from './dialogs';
import { handle, send } from './gateway';
import { printPdf } from './print-pdf';
import { nothing, pathSchema } from './schemas';
import { mainWindow } from './window';
import { runInWorker } from './worker';

const FILE_KINDS = { pdf: 'PDF document', docx: 'Word document' };
const FOLDER_PROMPTS = {
  folder: 'Choose the folder with your xv6',
  original: 'Choose the unchanged xv6 that you started from',
};

const exporter: Exporter = {
  compose: (order, onStep) => inWorker({ compose: order }, onStep),
  print: printPdf,
  onStep: (step) => send(protocol.exportProgress, step),
};

export function serveReport(): void {
  const store = new DraftStore(draftPath(), (news) => send(protocol.draftNews, news));
  let guarded = false;
  let exported: string | null = null;

  handle(protocol.openDraft, nothing, () => {
    if (!guarded) saveBeforeClosing(mainWindow(), store);
    guarded = true;
    return { draft: store.draft, state: store.state };
  });
  handle(protocol.editDraft, draftEditSchema, (edit) => store.edit(edit));
  handle(protocol.syncDraft, nothing, () => store.sync());
  handle(protocol.setDraftAside, nothing, () => store.setAside());

  handle(protocol.chooseCodeFolder, z.enum(['folder', 'original']), (which) =>
    askToOpen({ title: FOLDER_PROMPTS[which], properties: ['openDirectory'] }),
  );
  handle(protocol.listCodeRevisions, pathSchema, (folder) => inWorker({ revisionsOf: folder }));
  handle(protocol.compareCode, codeSourceSchema, (source) => inWorker({ compare: source }));

  handle(protocol.exportDraft, z.enum(FORMATS), async (format) => {
    const path = await askForFile(format);
    if (path === null) return null;
    // From memory, so that a report that cannot be saved can still be taken to another disk.
    await exportReport(store.draft, path, exporter);
    return (exported = path);
  });
  handle(protocol.revealExport, nothing, () => {
    if (exported) shell.showItemInFolder(exported);
  });
}

function inWorker<Result>(
  task: ReportTask,
  onProgress?: (step: ExportStep) => void,
): Promise<Result> {
  return runInWorker('report', task, { onProgress });
}

async function askForFile(format: Format): Promise<string | null> {
  const filter = { name: FILE_KINDS[format], extensions: [format] };
  const path = await askWhereToSave(`mlfq-report.${format}`, filter);
  // Dialogs on Linux do not add the extension.
  return path === null || path.toLowerCase().endsWith(`.${format}`) ? path : `${path}.${format}`;
}

function saveBeforeClosing(window: BrowserWindow, store: DraftStore): void {
  const finish = async (): Promise<void> => {
    await store.sync();
    const { state } = store;
    if (store.hasUnsavedWork && 'message' in state) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'warning',
        message: 'Your latest changes to the report are not saved.',
        detail: `${state.message} You can still export the report to another folder.`,
        buttons: ['Keep the window open', 'Quit and lose them'],
        cancelId: 0,
      });
      if (response === 0) return;
    }
    window.destroy();
  };
  window.on('close', (event) => {
    if (store.state.kind === 'saved') return;
    event.preventDefault();
    void finish();
  });
}
