import { NO_BOOST_POLICY } from '../presets';
import { job, shellLine } from '../workload';
import { deepestOf, inTicks, outcomeOf, type Lesson } from './lesson';

const script = {
  lines: [shellLine([job('cpu', 20), job('cpu', 20), job('interactive', 3)], NO_BOOST_POLICY)],
};

export const interactive: Lesson = {
  id: 'interactive',
  title: 'Interactive jobs',
  setting:
    'Two CPU-bound jobs share the machine with an interactive one, which works for a fifth of a ' +
    'tick and then sleeps, like an editor waiting for a key. The boost is off.',
  question: 'Where does the interactive job end up?',
  choices: ['It stays in Q1', 'It sinks, but not as far', 'It sinks as far as the others'],
  experiments: [
    { label: 'Without preemption', policy: NO_BOOST_POLICY, script },
    { label: 'With preemption', policy: { ...NO_BOOST_POLICY, preempt: true }, script },
  ],
  answer(runs) {
    const [patient, preempting] = [outcomeOf(runs, 0), outcomeOf(runs, 1)];
    const depth = deepestOf(patient.exact('interactive'));
    return {
      choice: depth === 1 ? 0 : depth < (patient.deepestQueue ?? 0) ? 1 : 2,
      observed:
        `Its lowest queue was Q${depth}, while the CPU-bound jobs sank to ` +
        `Q${patient.deepestQueue}. It was charged ${inTicks(patient.job('interactive').charged)}. ` +
        'By exact times, after waking it waited ' +
        `${inTicks(patient.exact('interactive').wakeDelay)} on average, and ` +
        `${inTicks(preempting.exact('interactive').wakeDelay)} with preemption.`,
      why:
        'Nobody told the kernel which job is which. A job that needs little CPU time keeps its ' +
        'priority, and one that computes loses it. Under the handout’s rules the waking job still ' +
        'lets the running quantum finish, and preemption removes that wait.',
    };
  },
};
