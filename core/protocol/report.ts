import type { Revision } from '../report/code/changes';
import type { CodeSource, Draft, DraftEdit } from '../report/draft';
import type { ExportStep, Format } from '../report/exporting';
import type { CodeReading } from '../report/material';
import type { DraftNews, SaveState } from '../report/saving';
import { broadcast, request } from './channel';

export const openDraft = request<undefined, { draft: Draft; state: SaveState }>('report.open');
export const editDraft = request<DraftEdit>('report.edit');
/** Tries a failed save again, and takes in what changed on disk. */
export const syncDraft = request('report.sync');
export const setDraftAside = request('report.set-aside');
export const draftNews = broadcast<DraftNews>('report.news');

export const chooseCodeFolder = request<'folder' | 'original', string | null>(
  'report.choose-folder',
);
export const listCodeRevisions = request<string, Revision[]>('report.list-revisions');
export const compareCode = request<CodeSource, CodeReading>('report.compare-code');

/** Asks where to put the file. Gives its path, or null if the user cancels. */
export const exportDraft = request<Format, string | null>('report.export');
export const exportProgress = broadcast<ExportStep>('report.export-progress');
export const revealExport = request('report.reveal-export');
