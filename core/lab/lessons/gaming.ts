import { HANDOUT_POLICY, type Policy } from '../../policy/policy';
import type { Experiment } from '../experiment';
import { job, shellLine, type JobKind } from '../workload';
import { deepestOf, inTicks, outcomeOf, type Lesson, type Outcome } from './lesson';

/** The top quantum is longer than a tick, or gaming it and dodging ticks would be one trick. */
const POLICY: Policy = {
  ...HANDOUT_POLICY,
  quantaMs: [300, 400, 500],
  names: ['Q1', 'Q2', 'Q3'],
  boostMs: null,
  preempt: true,
};

function against(label: string, cheat: JobKind, wakeQuantum: Policy['wakeQuantum']): Experiment {
  const line = shellLine([job('cpu', 30), job(cheat, 30)], POLICY);
  return { label, policy: { ...POLICY, wakeQuantum }, script: { lines: [line], ticks: 32 } };
}

export const gaming: Lesson = {
  id: 'gaming',
  title: 'Gaming the scheduler',
  setting:
    'An honest job competes with a cheat. The gamer naps just before its 3-tick quantum ends, ' +
    'hoping to wake with a fresh one. The dodger naps just before every timer interrupt.',
  question: 'If the kernel remembers a sleeper’s used quantum, which cheat still stays in Q1?',
  choices: ['Neither', 'The gamer', 'The dodger', 'Both'],
  experiments: [
    against('Gamer, fresh quantum', 'gamer', 'fresh'),
    against('Gamer, quantum remembered', 'gamer', 'keep'),
    against('Dodger, quantum remembered', 'dodge', 'keep'),
  ],
  answer(runs) {
    const [fresh, kept, dodged] = [outcomeOf(runs, 0), outcomeOf(runs, 1), outcomeOf(runs, 2)];
    const stays = (outcome: Outcome): boolean => deepestOf(outcome.job(1)) === 1;
    const share = (outcome: Outcome): string => `${Math.round(100 * (outcome.job(1).share ?? 0))}%`;
    return {
      choice: (stays(kept) ? 1 : 0) + (stays(dodged) ? 2 : 0),
      observed:
        `With fresh quanta the gamer took ${share(fresh)} of the CPU. With its quantum ` +
        `remembered it got ${share(kept)} and reached Q${deepestOf(kept.job(1))}. The dodger took ` +
        `${share(dodged)} and was charged ${inTicks(dodged.job(1).charged)}, while the honest job ` +
        `ran for ${inTicks(dodged.job(0).cpu)} and was charged ${dodged.job(0).charged}.`,
      why:
        'Remembering the quantum defeats the gamer. But the kernel bills a whole tick to whoever ' +
        'is running when the timer fires, and the dodger never is. Only measuring the time that ' +
        'each process really ran would catch it.',
    };
  },
};
