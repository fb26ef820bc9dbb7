import type { ThoroughResult } from '../check/thorough';
import type { RunSpec } from '../run/run-spec';
import { broadcast, request } from './channel';

/** The window draws every line of a log. The command line, which only judges, takes far more. */
export const MAX_SHOWN_LOG_BYTES = 8 * 2 ** 20;

export interface LogFile {
  name: string;
  text: string;
}

/** Gives null if the user cancels the dialog. */
export const chooseLog = request<undefined, string | null>('check.choose-log');
export const readLogAt = request<string, LogFile>('check.read-log');

/** Gives null if it was stopped, or a later one replaced it. */
export const runThoroughTest = request<RunSpec, ThoroughResult | null>('check.thorough');
export const stopThoroughTest = request<undefined>('check.stop-thorough');
export const thoroughProgress = broadcast<string>('check.thorough-progress');
