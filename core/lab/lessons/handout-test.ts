import { HANDOUT_POLICY, HANDOUT_TEST } from '../../policy/policy';
import { inWords, outcomeOf, type Lesson } from './lesson';

const QUEUES = [3, 4, 5, 6];

export const handoutTest: Lesson = {
  id: 'handout-test',
  title: 'The handout’s test',
  setting:
    'Three CPU-bound jobs start together and need 10, 20 and 30 ticks. Queue i has a quantum of ' +
    'i ticks, and every 12 ticks a boost lifts everyone to Q1.',
  question: 'What is the lowest queue that any of them runs in?',
  choices: QUEUES.map((queue) => `Q${queue}`),
  experiments: [{ label: 'Handout', policy: HANDOUT_POLICY, script: { lines: [HANDOUT_TEST] } }],
  answer(runs) {
    const { run, jobs, deepestQueue, job } = outcomeOf(runs, 0);
    const shared = run.schedule.ticks.filter(({ name }) => name === 'spin');
    const aloneFrom = shared.findLastIndex(({ pid }) => pid !== job(2).pid) + 1;
    const whileSharing = Math.max(...shared.slice(0, aloneFrom).map(({ queue }) => queue ?? 0));
    return {
      choice: QUEUES.indexOf(deepestQueue ?? 0),
      observed:
        `The jobs were charged their last ticks at ${inWords(jobs.map((each) => each.lastTick))}. ` +
        `While they shared the CPU, none got below Q${whileSharing}. Left alone, the longest ` +
        `sank to Q${deepestQueue}.`,
      why:
        'A job sinks only by using CPU time, and there are just 12 ticks between boosts. The more ' +
        'jobs share those ticks, the less far each one gets.',
    };
  },
};
