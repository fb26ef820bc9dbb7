/** Boots the machine that the page will ask for first, while the page is still loading. */
import { isDeepStrictEqual } from 'node:util';
import type { UtilityProcess } from 'electron';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import type { Boot, MachineMessage } from '../../core/protocol/machine';
import { endWorker, forkWorker } from './worker';

const EXPECTED: Boot = { spec: { policy: HANDOUT_POLICY }, script: { lines: [] }, speed: 1 };

export interface StartedMachine {
  worker: UtilityProcess;
  /** What it has said so far. A machine that no one shows stops after two updates. */
  backlog: MachineMessage[];
}

let early: StartedMachine | undefined;

function keep(message: MachineMessage): void {
  early?.backlog.push(message);
}

function start(request: Boot): StartedMachine {
  const worker = forkWorker('machine');
  worker.postMessage(request);
  return { worker, backlog: [] };
}

/** Wait for this: Electron launches the process from the event loop, which a new window holds up. */
export function giveHeadStart(): Promise<void> {
  const { worker } = (early = start(EXPECTED));
  worker.on('message', keep).once('exit', () => (early = undefined));
  return new Promise((resolve) => worker.once('spawn', resolve).once('exit', () => resolve()));
}

/** The caller must listen to the worker before it yields, or messages are lost. */
export function startMachine(request: Boot): StartedMachine {
  const waiting = early;
  early = undefined;
  if (waiting && isDeepStrictEqual(request, EXPECTED)) return waiting;
  if (waiting) endWorker(waiting.worker);
  return start(request);
}
