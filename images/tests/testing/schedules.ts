import { HANDOUT_POLICY, type Policy } from '../../../core/policy/policy';
import { makePolicy } from '../../../core/policy/policy-file';
import type { Recording } from '../../../core/run/recording';
import { runScript } from '../../../main/run/run-script';

export async function record(line: string, changes: Partial<Policy> = {}, ticks = 1000) {
  const policy = makePolicy({ ...HANDOUT_POLICY, names: undefined, ...changes });
  const recording = await runScript({ policy }, { lines: [line], ticks });
  if (recording.failure) throw new Error(recording.failure.message);
  return recording;
}

export const consoleOf = (recording: Recording) =>
  recording.events.map((event) => (event.kind === 'console' ? event.text : '')).join('');

/** The tick after which the first line was entered. */
export const startOf = (recording: Recording) => Math.floor(recording.commands[0]!.at);

export const ticksOf = (recording: Recording, name: string) =>
  recording.schedule.ticks.filter((tick) => tick.name === name);

export const slicesOf = (recording: Recording, name: string) =>
  recording.schedule.slices.filter((slice) => slice.name === name);

export const cpuTimeOf = (recording: Recording, name: string) =>
  slicesOf(recording, name).reduce((sum, slice) => sum + slice.end - slice.start, 0);

export const processesNamed = (recording: Recording, name: string) =>
  [...recording.schedule.processes.values()].filter((process) => process.name === name);
