import type { CheckResult } from '../check/output/results';
import type { ThoroughResult } from '../check/thorough';
import type { Policy } from '../policy/policy';
import type { RunSpec } from '../run/run-spec';
import { broadcast, request } from './channel';

/** The window draws every line of a log. The command line, which only judges, takes far more. */
export const MAX_SHOWN_LOG_BYTES = 8 * 2 ** 20;

export interface LogFile {
  name: string;
  text: string;
}

export interface ClassProgress {
  total: number;
  /** Those that are new since the last message. */
  results: CheckResult[];
}

/** These two give null if the user cancels the dialog. */
export const chooseLog = request<undefined, string | null>('check.choose-log');
export const chooseClassFolder = request<undefined, string | null>('check.choose-class-folder');
export const isFolder = request<string, boolean>('check.is-folder');
export const readLogAt = request<string, LogFile>('check.read-log');

/** Gives false if it was cancelled. The results come as they are found. */
export const checkClass = request<{ folder: string; policy: Policy }, boolean>('check.class');
export const classProgress = broadcast<ClassProgress>('check.class-progress');
export const stopClassCheck = request<undefined>('check.stop-class');
/** Gives the path that was written, or null. */
export const saveClassCsv = request<string, string | null>('check.save-csv');

/** Gives null if it was stopped, or a later one replaced it. */
export const runThoroughTest = request<RunSpec, ThoroughResult | null>('check.thorough');
export const stopThoroughTest = request<undefined>('check.stop-thorough');
export const thoroughProgress = broadcast<string>('check.thorough-progress');
