import { HANDOUT_POLICY } from '../../policy/policy';
import { job, shellLine } from '../workload';
import { inWords, outcomeOf, type Lesson } from './lesson';

const BOOSTS_MS = [1200, 1500, 1600];

export const reachingTheBottom: Lesson = {
  id: 'reaching-q6',
  title: 'Reaching Q6',
  setting:
    'One CPU-bound job of 24 ticks has the machine to itself. The quanta of Q1 to Q5 are 100, ' +
    '200, 300, 400 and 500 ms.',
  question: 'What is the shortest boost period that lets it run in Q6?',
  choices: [...BOOSTS_MS.map((ms) => `${ms} ms`), 'None: the boost must be off'],
  experiments: BOOSTS_MS.map((boostMs) => ({
    label: `Boost every ${boostMs} ms`,
    policy: { ...HANDOUT_POLICY, boostMs },
    script: { lines: [shellLine([job('cpu', 24)], HANDOUT_POLICY)] },
  })),
  answer(runs) {
    const depths = BOOSTS_MS.map((_, index) => outcomeOf(runs, index).deepestQueue);
    const reached = depths.map((queue, index) => `Q${queue} with ${BOOSTS_MS[index]} ms`);
    return {
      choice: depths.includes(6) ? depths.indexOf(6) : BOOSTS_MS.length,
      observed: `The job got down to ${inWords(reached)}.`,
      why:
        'The five quanta above Q6 add up to 1500 ms. A boost at that very tick lifts the job out ' +
        'again before it has run there, so the period must be one tick longer. If your own ' +
        'kernel never prints Q6 with the handout’s numbers, that is correct.',
    };
  },
};
