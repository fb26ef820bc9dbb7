import { HANDOUT_POLICY } from '../../policy/policy';
import { NO_BOOST_POLICY } from '../presets';
import { job, shellLine } from '../workload';
import { inTicks, outcomeOf, type Lesson, type Outcome } from './lesson';

const ARRIVALS = [6, 12, 18, 24, 30];
const SHORT_TICKS = 6;
const STREAM_TICKS = ARRIVALS.length * SHORT_TICKS;

// The long job is listed last, so that the six jobs get pids in a row and no two share a colour.
const script = {
  lines: [
    shellLine(
      [...ARRIVALS.map((arrival) => job('cpu', SHORT_TICKS, arrival)), job('cpu', 16)],
      HANDOUT_POLICY,
    ),
  ],
};

export const starvation: Lesson = {
  id: 'starvation',
  title: 'Starvation',
  setting:
    `A long job runs alone for 6 ticks and sinks to Q4. Then, for ${STREAM_TICKS} ticks, a new ` +
    `job of ${SHORT_TICKS} ticks arrives every ${SHORT_TICKS} ticks.`,
  question: `With the boost off, how many of those ${STREAM_TICKS} ticks does the long job get?`,
  choices: ['None', 'A few', 'About half, or more'],
  experiments: [
    { label: 'No boost', policy: NO_BOOST_POLICY, script },
    { label: 'Boost every 1200 ms', policy: HANDOUT_POLICY, script },
  ],
  answer(runs) {
    const [without, boosted] = [outcomeOf(runs, 0), outcomeOf(runs, 1)];
    const got = ticksDuringStream(without);
    return {
      choice: got === 0 ? 0 : got < STREAM_TICKS * 0.4 ? 1 : 2,
      observed:
        `Without the boost the long job (pid ${without.job(0).pid}) got ${inTicks(got)}, and waited ` +
        `${inTicks(without.job(0).longestWait)} in a row. With the boost it got ` +
        `${inTicks(ticksDuringStream(boosted))}, and never waited more than ` +
        `${inTicks(boosted.job(0).longestWait)}.`,
      why:
        'A lower queue runs only when all higher ones are empty, and a steady stream of newcomers ' +
        'never leaves them empty. The boost puts a limit on that wait.',
    };
  },
};

function ticksDuringStream({ run, job: jobAt }: Outcome): number {
  const start = run.schedule.ticks.find(({ pid }) => pid === jobAt(1).pid)?.tick ?? 0;
  return run.schedule.ticks.filter(
    ({ pid, tick }) => pid === jobAt(0).pid && tick >= start && tick < start + STREAM_TICKS,
  ).length;
}
