import type { Building, CheckResult } from '../marking/submission';
import type { Policy } from '../policy/policy';
import { broadcast, request } from './channel';

export interface ClassOrder extends Building {
  /** Tells the progress of this check from the last words of the one that it replaced. */
  id: number;
  /** A folder, an archive or a report. */
  path: string;
  policy: Policy;
  /** The folder into which a page for each student is to be written. */
  feedback?: string;
}

export type ClassProgress = { id: number; total: number } & (
  | { opened: number }
  /** Results come as they are finished, each with its place in the class. */
  | { index: number; result: CheckResult }
  /** All is opened. These are the students of the results to come. */
  | { students: string[] }
);

export interface SubmittedFile {
  path: string;
  /** Null if it is too large or cannot be read. */
  text: string | null;
  isOnlyInBase: boolean;
}

export type ClassDialog = 'folder' | 'file' | 'base' | 'feedback';

/** Gives null if the user cancels. */
export const askForClass = request<ClassDialog, string | null>('marking.ask');
/** Whether it is a folder, an archive or a document. */
export const isForClass = request<string, boolean>('marking.is-for-class');

/** Gives false if it was stopped. What it unpacked lasts until the next one begins. */
export const checkClass = request<ClassOrder, boolean>('marking.check');
export const classProgress = broadcast<ClassProgress>('marking.progress');
export const stopClassCheck = request<undefined>('marking.stop');
/** Gives the path that was written, or null. */
export const saveClassCsv = request<string, string | null>('marking.save-csv');
/** Shows a PDF or DOCX in the system's program for it. */
export const openSubmittedDocument = request<string>('marking.open-document');
export const readSubmittedCode = request<{ folder: string; base?: string }, SubmittedFile[]>(
  'marking.read-code',
);
