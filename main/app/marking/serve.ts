import type { OpenDialogOptions } from 'electron';
import * as z from 'zod';
import * as protocol from '../../../core/protocol/marking';
import { BYTE_ORDER_MARK } from '../../../core/text/csv';
import { Cancellable } from '../cancellable';
import { askToOpen, saveAs } from '../dialogs';
import { handle } from '../gateway';
import { nothing, pathSchema, policySchema } from '../schemas';

// Only macOS has a dialog that takes either a file or a folder.
const DIALOGS: Record<protocol.ClassDialog, OpenDialogOptions> = {
  folder: { title: 'Check a class folder', properties: ['openDirectory'] },
  file: { title: 'Check Canvas’s download, an archive or a report', properties: ['openFile'] },
  base: {
    title: 'Choose the whole xv6 that the class started from',
    properties: ['openDirectory'],
  },
  feedback: {
    title: 'Choose a folder for the feedback pages',
    buttonLabel: 'Write them here',
    properties: ['openDirectory', 'createDirectory', 'promptToCreate'],
  },
};

const orderSchema = z.object({
  id: z.int(),
  path: pathSchema,
  policy: policySchema,
  base: pathSchema.optional(),
  builder: z.literal('app').optional(),
  feedback: pathSchema.optional(),
});

/** All that does the work is loaded at the first request, since students never ask. */
export function serveMarking(): void {
  const checking = new Cancellable();
  handle(protocol.askForClass, z.enum(['folder', 'file', 'base', 'feedback']), async (what) => {
    const path = await askToOpen(DIALOGS[what]);
    if (what === 'base') (await import('../../build/choice')).checkBase(path ?? undefined);
    return path;
  });
  handle(protocol.isForClass, pathSchema, async (path) =>
    (await import('../../marking/file-kinds')).isContainer(path),
  );
  handle(protocol.checkClass, orderSchema, async (order) => {
    const work = async (signal: AbortSignal): Promise<void> =>
      (await import('./check-class')).checkWholeClass(order, signal);
    return (await checking.run(work)) !== null;
  });
  handle(protocol.stopClassCheck, nothing, () => checking.cancel());
  handle(protocol.saveClassCsv, z.string(), (csv) =>
    saveAs('verdicts.csv', { name: 'CSV', extensions: ['csv'] }, BYTE_ORDER_MARK + csv),
  );
  handle(protocol.openSubmittedDocument, pathSchema, async (path) =>
    (await import('./check-class')).openDocument(path),
  );
  const sources = z.object({ folder: pathSchema, base: pathSchema.optional() });
  handle(protocol.readSubmittedCode, sources, async ({ folder, base }) => {
    const { SourceFolder } = await import('../../code/source-folder');
    return new SourceFolder(folder, base).list();
  });
}
