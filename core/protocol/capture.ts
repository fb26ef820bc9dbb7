import type { CaptureFile } from '../report/figure-list';
import type { CaptureLabel } from '../report/capture-label';
import { request } from './channel';

export interface NewCapture extends Omit<CaptureLabel, 'version' | 'takenAt'> {
  png: Uint8Array;
}

/** Asks for a picture file. Null if the user cancels. */
export const choosePicture = request<undefined, { name: string; bytes: Uint8Array } | null>(
  'capture.choose-picture',
);
/** The window as it looks now, as PNG. */
export const photographWindow = request<undefined, Uint8Array>('capture.photograph');
/** Saves a picture in the captures folder, and gives its file name. The others take that name. */
export const addCapture = request<NewCapture, string>('capture.add');
export const listCaptures = request<undefined, { files: CaptureFile[]; unreadable: string[] }>(
  'capture.list',
);
export const readCapture = request<string, Uint8Array>('capture.read');
export const copyCapture = request<string>('capture.copy');
export const revealCapture = request<string>('capture.reveal');
/** Gives the path of the copy, or null if the user cancels. */
export const saveCaptureAs = request<string, string | null>('capture.save-as');
export const deleteCapture = request<string>('capture.delete');
export const restoreCapture = request<string>('capture.restore');
