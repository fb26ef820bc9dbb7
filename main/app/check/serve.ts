import { statSync } from 'node:fs';
import { basename } from 'node:path';
import * as z from 'zod';
import type { ThoroughResult } from '../../../core/check/thorough';
import {
  checkClass,
  chooseClassFolder,
  chooseLog,
  isFolder,
  MAX_SHOWN_LOG_BYTES,
  readLogAt,
  runThoroughTest,
  saveClassCsv,
  stopClassCheck,
  stopThoroughTest,
  thoroughProgress,
} from '../../../core/protocol/check';
import { readLogFile } from '../../check/log-file';
import { CHECK_LIMIT_SECONDS } from '../../check/pool';
import type { CheckTask } from '../../workers/check.worker';
import { askToOpen, saveAs } from '../dialogs';
import { handle, send } from '../gateway';
import { nothing, pathSchema, policySchema, runSpecSchema } from '../schemas';
import { runInWorker } from '../worker';
import { checkFolder } from './check-class';

/** Without it, Excel reads names in other scripts as Windows-1252. */
const BYTE_ORDER_MARK = '\ufeff';

const running = new Map<string, AbortController>();

/** Replaces any work of the same kind. Gives null if it is itself cancelled or replaced. */
async function cancellable<T>(
  kind: string,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | null> {
  running.get(kind)?.abort();
  const controller = new AbortController();
  running.set(kind, controller);
  try {
    return await work(controller.signal);
  } catch (error) {
    if (controller.signal.aborted) return null;
    throw error;
  }
}

export function serveChecker(): void {
  handle(chooseLog, nothing, () => askToOpen({ title: 'Open a log', properties: ['openFile'] }));
  handle(chooseClassFolder, nothing, () =>
    askToOpen({ title: 'Check a class folder', properties: ['openDirectory'] }),
  );
  handle(isFolder, pathSchema, (path) => {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  });
  handle(readLogAt, pathSchema, (path) => ({
    name: basename(path),
    text: readLogFile(path, MAX_SHOWN_LOG_BYTES, 'a log in the window'),
  }));
  handle(checkClass, z.object({ folder: pathSchema, policy: policySchema }), async (args) => {
    const work = (signal: AbortSignal): Promise<void> =>
      checkFolder(args.folder, args.policy, signal);
    return (await cancellable('class', work)) !== null;
  });
  handle(stopClassCheck, nothing, () => running.get('class')?.abort());
  handle(saveClassCsv, z.string(), (csv) =>
    saveAs('verdicts.csv', { name: 'CSV', extensions: ['csv'] }, BYTE_ORDER_MARK + csv),
  );
  handle(runThoroughTest, runSpecSchema, (spec) =>
    cancellable('thorough', (signal) => {
      const task: CheckTask = { task: 'thorough', spec };
      const onProgress = (step: string): void => send(thoroughProgress, step);
      const options = { onProgress, signal, limitSeconds: CHECK_LIMIT_SECONDS };
      return runInWorker<ThoroughResult, string>('check', task, options);
    }),
  );
  handle(stopThoroughTest, nothing, () => running.get('thorough')?.abort());
}
