/** The live machine as the window sees it, and all that the user can do to it. */
import { batch, signal } from '@preact/signals';
import { HANDOUT_POLICY, HANDOUT_TEST } from '../../core/policy/policy';
import {
  bootMachine,
  controlMachine,
  machineMessage,
  recordScript,
  type Control,
  type MachineStatus,
  type Speed,
} from '../../core/protocol/machine';
import { IDLE_PID, type RunEvent } from '../../core/run/events';
import { withinLimits } from '../../core/run/history';
import { Recording } from '../../core/run/recording';
import type { RunSpec, Script } from '../../core/run/run-spec';
import { call, listen } from '../gateway';
import { afterChanges, changing } from './changes';
import { attempt } from './messages';
import { activity, forgetPlace, live, opened, revision, showRecording } from './shown';

const NO_SCRIPT: Script = { lines: [] };
const AT_REST: MachineStatus = { paused: false, scripted: false, hasJobs: false };

/** What the live machine was booted with. */
export const spec = signal<RunSpec>({ policy: HANDOUT_POLICY });
export const status = signal<MachineStatus>(AT_REST);
export const speed = signal<Speed>(1);
/** The machine's process is gone, or never started. */
export const died = signal(false);

/**
 * Boots a fresh machine and types the script at it. If the spec is refused this throws, and the
 * old machine goes on.
 */
export function boot(wanted: RunSpec, script: Script = NO_SCRIPT): Promise<void> {
  const booting = start(fitted(wanted), script);
  // Nothing waits for a mere restart, so that a second press overtakes the first.
  return JSON.stringify(wanted) === JSON.stringify(spec.value) ? booting : changing(booting);
}

/** Boots the kernel in use again, or the one that is being opened, with these changes. */
export function reboot(changes: Partial<RunSpec>, script?: Script): Promise<void> {
  return afterChanges(() => boot({ ...spec.value, ...changes }, script));
}

let bootsAsked = 0;

async function start(wanted: RunSpec, script: Script): Promise<void> {
  const turn = ++bootsAsked;
  try {
    await call(bootMachine, { spec: wanted, script, speed: speed.value });
    // The reply may come before the machine's first message, and what waited reads the spec now.
    if (turn === bootsAsked) spec.value = wanted;
  } catch (error) {
    if (!live.value) died.value = true;
    throw error;
  }
}

/** A user's kernel always gets the machine on which the handout's test looks like the handout. */
function fitted(wanted: RunSpec): RunSpec {
  return wanted.kernel === undefined ? wanted : { ...wanted, fit: true };
}

export function restart(): Promise<void> {
  return reboot({});
}

/** On a fresh boot, so that every run of it is the same. */
export function runHandoutTest(): Promise<void> {
  return reboot({}, { lines: [HANDOUT_TEST] });
}

/** Plays a script at full speed on a second machine. */
export async function record(wanted: RunSpec, script: Script): Promise<Recording> {
  const { source, events } = await call(recordScript, { spec: fitted(wanted), script });
  return new Recording(source, wanted.policy, events);
}

export function control(change: Control): void {
  void attempt(() => call(controlMachine, change));
}

export function setSpeed(chosen: Speed): void {
  speed.value = chosen;
  control({ type: 'speed', speed: chosen });
}

/** Resolves when the console has drawn what it was given. The machine waits for this. */
let consoleCaughtUp = (): Promise<void> => Promise.resolve();

export function paceMachineBy(caughtUp: () => Promise<void>): void {
  consoleCaughtUp = caughtUp;
}

function extend(recording: Recording, events: RunEvent[]): void {
  recording.add(events);
  const kept = withinLimits(recording);
  if (kept !== recording && !opened.value) forgetPlace();
  live.value = kept;
  revision.value += 1;
  if (events.some(isActivity)) activity.value += 1;
}

function isActivity(event: RunEvent): boolean {
  if (event.kind === 'tick' || event.kind === 'run') return event.pid !== IDLE_PID;
  return event.kind !== 'boost' && event.kind !== 'values';
}

listen(machineMessage, (message) => {
  batch(() => {
    if (message.type === 'booted') {
      spec.value = message.spec;
      live.value = new Recording(message.source, message.spec.policy);
      status.value = { ...AT_REST, scripted: true };
      died.value = false;
      showRecording(null);
    } else if (message.type === 'update' && live.value) {
      extend(live.value, message.events);
      const changed = JSON.stringify(message.status) !== JSON.stringify(status.value);
      if (changed) status.value = message.status;
    } else if (message.type === 'died') {
      died.value = true;
    }
  });
  if (message.type === 'update') void consoleCaughtUp().then(() => control({ type: 'shown' }));
});
