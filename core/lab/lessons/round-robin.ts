import { HANDOUT_POLICY } from '../../policy/policy';
import { ROUND_ROBIN_POLICY } from '../presets';
import { job, shellLine } from '../workload';
import { inTicks, outcomeOf, type Lesson, type Outcome } from './lesson';

const JOBS = [job('cpu', 15), job('cpu', 15), job('cpu', 15), job('cpu', 2, 21)];
const script = { lines: [shellLine(JOBS, HANDOUT_POLICY)] };

export const roundRobin: Lesson = {
  id: 'round-robin',
  title: 'MLFQ or round-robin',
  setting:
    'Three jobs of 15 ticks are under way when a job of 2 ticks arrives. They run once under ' +
    'MLFQ and once under xv6’s original round-robin, with turns of one tick.',
  question: 'What does MLFQ finish sooner?',
  choices: ['Nothing', 'The short job', 'The work as a whole', 'Both'],
  experiments: [
    { label: 'MLFQ', policy: HANDOUT_POLICY, script },
    { label: 'Round-robin', policy: ROUND_ROBIN_POLICY, script },
  ],
  answer(runs) {
    const [mlfq, plain] = [outcomeOf(runs, 0), outcomeOf(runs, 1)];
    const short = (outcome: Outcome): number => outcome.job(3).turnaround ?? Infinity;
    const whole = ({ jobs }: Outcome): number => Math.max(...jobs.map((it) => it.lastTick ?? 0));
    const gains = (time: typeof short): boolean => time(mlfq) < time(plain);
    const cost = (outcome: Outcome): string =>
      `${inTicks(whole(outcome))} with ${outcome.switches} context switches`;
    return {
      choice: (gains(short) ? 1 : 0) + (gains(whole) ? 2 : 0),
      observed:
        `The short job (pid ${mlfq.job(3).pid}) took ${inTicks(short(mlfq))} under MLFQ and ` +
        `${inTicks(short(plain))} under round-robin. For the whole work MLFQ needed ${cost(mlfq)}, ` +
        `and round-robin ${cost(plain)}.`,
      why:
        'No scheduler makes the work smaller: it only decides who waits. MLFQ bets that a new job ' +
        'is a short one and runs it first, and it gives long jobs longer turns, which saves switches.',
    };
  },
};
