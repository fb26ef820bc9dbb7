import { request } from './channel';

/** Saves a picture of the window in the captures folder, and gives its file name. */
export const captureWindow = request<undefined, string>('capture.window');
export const copyCapture = request<string>('capture.copy');
export const revealCapture = request<string>('capture.reveal');
