import type { UtilityProcess } from 'electron';
import * as z from 'zod';
import { InputError } from '../../core/input-error';
import {
  MAX_INPUT_LENGTH,
  SPEEDS,
  bootMachine,
  controlMachine,
  machineMessage,
  recordScript,
  stopMachine,
  type Boot,
  type MachineMessage,
  type Recorded,
} from '../../core/protocol/machine';
import { handle, send } from './gateway';
import { startMachine } from './head-start';
import { nothing, runSpecSchema, scriptSchema } from './schemas';
import { endWorker, runInWorker } from './worker';

/** A recording is held in memory and cannot be watched, so it must end. */
const MAX_RECORDED_TICKS = 5000;
/** What the user asks for next waits for a boot, so one from a stalled drive must end too. */
const BOOT_LIMIT_SECONDS = 90;

const speedSchema = z.literal(SPEEDS);
const controlSchema = z.union([
  z.object({ type: z.literal('keys'), text: z.string().max(MAX_INPUT_LENGTH) }),
  z.object({ type: z.literal('speed'), speed: speedSchema }),
  z.object({ type: z.enum(['pause', 'resume', 'step', 'step-to-decision', 'stop-jobs', 'shown']) }),
]);

// Each boot has a process of its own, which frees its memory and contains a crash.
let starting: UtilityProcess | undefined;
let live: UtilityProcess | undefined;

export function serveMachine(): void {
  const run = z.object({ spec: runSpecSchema, script: scriptSchema });
  handle(bootMachine, run.extend({ speed: speedSchema }), boot);
  handle(stopMachine, nothing, () => {
    if (live) endWorker(live);
    live = undefined;
  });
  handle(controlMachine, controlSchema, (control) => {
    (control.type === 'shown' ? live : (starting ?? live))?.postMessage(control);
  });
  handle(recordScript, run, ({ spec, script }) => {
    const ticks = Math.min(script.ticks ?? Infinity, MAX_RECORDED_TICKS);
    return runInWorker<Recorded>('record', { spec, script: { ...script, ticks } });
  });
}

function boot(request: Boot): Promise<void> {
  if (starting) endWorker(starting);
  const { worker, backlog } = startMachine(request);
  starting = worker;
  let limit: NodeJS.Timeout;
  return new Promise<void>((resolve, reject) => {
    limit = setTimeout(() => {
      reject(new InputError(`The machine did not start within ${BOOT_LIMIT_SECONDS} s.`));
      if (worker === starting) starting = undefined;
      endWorker(worker);
    }, BOOT_LIMIT_SECONDS * 1000);
    const receive = (message: MachineMessage): void => {
      if (worker === starting) {
        starting = undefined;
        if (message.type === 'refused') {
          endWorker(worker);
          return reject(new InputError(message.message));
        }
        if (live) endWorker(live);
        live = worker;
        resolve();
      }
      if (worker === live) send(machineMessage, message);
    };
    backlog.forEach(receive);
    worker.on('message', receive);
    worker.on('exit', () => {
      if (worker === starting) {
        starting = undefined;
        reject(new Error("The machine's process stopped while it was starting."));
      } else if (worker === live) {
        live = undefined;
        send(machineMessage, { type: 'died' });
      }
      // A boot that a later one overtook is no failure.
      resolve();
    });
  }).finally(() => clearTimeout(limit));
}
