import { basename } from 'node:path';
import type { ThoroughResult } from '../../core/check/thorough';
import {
  chooseLog,
  MAX_SHOWN_LOG_BYTES,
  readLogAt,
  runThoroughTest,
  stopThoroughTest,
  thoroughProgress,
} from '../../core/protocol/check';
import { readLogFile } from '../check/log-file';
import { CHECK_LIMIT_SECONDS } from '../marking/pool';
import type { CheckTask } from '../workers/check.worker';
import { Cancellable } from './cancellable';
import { askToOpen } from './dialogs';
import { handle, send } from './gateway';
import { nothing, pathSchema, runSpecSchema } from './schemas';
import { runInWorker } from './worker';

export function serveChecker(): void {
  const testing = new Cancellable();
  handle(chooseLog, nothing, () => askToOpen({ title: 'Open a log', properties: ['openFile'] }));
  handle(readLogAt, pathSchema, (path) => ({
    name: basename(path),
    text: readLogFile(path, MAX_SHOWN_LOG_BYTES, 'a log in the window'),
  }));
  handle(runThoroughTest, runSpecSchema, (spec) =>
    testing.run((signal) => {
      const task: CheckTask = { task: 'thorough', spec };
      const onProgress = (step: string): void => send(thoroughProgress, step);
      const options = { onProgress, signal, limitSeconds: CHECK_LIMIT_SECONDS };
      return runInWorker<ThoroughResult, string>('check', task, options);
    }),
  );
  handle(stopThoroughTest, nothing, () => testing.cancel());
}
