import type { ProcessRecord, Schedule } from '../schedule/schedule';

/** Programs that only start others. Counting them would drown the averages. */
const LAUNCHERS = new Set(['', 'initcode', 'init', 'sh', 'after']);

/** The processes that the user asked for, in order of arrival. */
export function jobsOf(schedule: Schedule): ProcessRecord[] {
  return [...schedule.processes.values()]
    .filter((process) => !LAUNCHERS.has(process.name))
    .sort((a, b) => a.arrived - b.arrived || a.pid - b.pid);
}
