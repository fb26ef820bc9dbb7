import { HANDOUT_POLICY, quantaInTicks } from '../../policy/policy';

/** Two CPUs that share a correct scheduler's queues. */
export function twoCpuLog(lengths: number[], period: number, phase: number) {
  const quanta = quantaInTicks(HANDOUT_POLICY);
  let jobs = lengths.map((left, index) => ({ pid: 5 + 2 * index, left, level: 0, used: 0 }));
  let cpus: ((typeof jobs)[number] | undefined)[] = [undefined, undefined];
  let log = '';
  for (let tick = phase + 1; jobs.length > 0; tick++) {
    for (const cpu of [0, 1]) {
      cpus[cpu] ??= jobs.toSorted((a, b) => a.level - b.level).find((job) => !cpus.includes(job));
    }
    cpus = cpus.map((job) => {
      if (!job) return job;
      log += `Process spin ${job.pid} has consumed 100 ms in Q${job.level + 1}\n`;
      if (--job.left > 0 && ++job.used < quanta[job.level]!) return job;
      jobs = [...jobs.filter((other) => other !== job), ...(job.left > 0 ? [job] : [])];
      Object.assign(job, { level: Math.min(job.level + 1, quanta.length - 1), used: 0 });
      return undefined;
    });
    if (tick % period !== 0) continue;
    jobs = jobs.toSorted((a, b) => a.level - b.level).map((job) => ({ ...job, level: 0, used: 0 }));
    cpus = [undefined, undefined];
  }
  return log;
}
