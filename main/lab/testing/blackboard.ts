/** A scheduling exercise worked as a student would, tick by tick. It imports nothing on purpose. */

export interface Exercise {
  quanta: number[];
  boost: number | null;
  boostOrder: 'highest-first' | 'lowest-first' | 'pid';
  preempt: boolean;
  /** In pid order. */
  jobs: { length: number; arrival: number }[];
}

interface Job {
  length: number;
  arrival: number;
  level: number;
  used: number;
  /** One item for each tick from its arrival to its end. */
  history: { ran: boolean; level: number }[];
}

export function onBlackboard(exercise: Exercise) {
  return play(exercise).map(({ arrival, length, history }) => {
    const marks = history.map(({ ran }) => (ran ? '#' : '.')).join('');
    const ticksIn = (level: number, ran: boolean) =>
      history.filter((tick) => tick.level === level && tick.ran === ran).length;
    return {
      arrival,
      response: marks.indexOf('#'),
      turnaround: marks.length,
      waiting: marks.length - length,
      longestWait: Math.max(...marks.split('#').map((wait) => wait.length)),
      cpu: length,
      switches: marks.match(/#+/g)!.length,
      queues: exercise.quanta.map((_, level) => ({
        running: ticksIn(level, true),
        waiting: ticksIn(level, false),
      })),
    };
  });
}

function play({ quanta, boost, boostOrder, preempt, jobs: given }: Exercise): Job[] {
  const jobs = given.map((job): Job => ({ ...job, level: 0, used: 0, history: [] }));
  const isDone = (job: Job) => job.history.filter(({ ran }) => ran).length === job.length;
  /** In order of joining, so the first of a level is the front of that queue. */
  let line: Job[] = [];
  let holder: Job | undefined;
  for (let time = 0; !jobs.every(isDone); time++) {
    if (boost !== null && time % boost === 0) {
      const rank = (job: Job) => {
        if (boostOrder === 'pid') return jobs.indexOf(job);
        return boostOrder === 'lowest-first' && job.level > 0 ? 100 - job.level : job.level;
      };
      line.sort((a, b) => rank(a) - rank(b));
      for (const job of line) job.level = job.used = 0;
      holder = undefined;
    }
    line.push(...jobs.filter(({ arrival }) => arrival === time));
    if (preempt || !holder) holder = line.toSorted((a, b) => a.level - b.level)[0];
    for (const job of line) job.history.push({ ran: job === holder, level: job.level });
    if (!holder || (++holder.used < quanta[holder.level]! && !isDone(holder))) continue;

    line = line.filter((job) => job !== holder);
    holder.level = Math.min(holder.level + 1, quanta.length - 1);
    holder.used = 0;
    if (!isDone(holder)) line.push(holder);
    holder = undefined;
  }
  return jobs;
}
