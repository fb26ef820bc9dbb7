import { HANDOUT_POLICY, HANDOUT_TEST, type Policy } from '../policy/policy';
import type { Script } from '../run/run-spec';
import type { Rule } from './verdict';

/** A build of the bundled kernel with one planted fault, and a run in which it shows. */
export interface Exercise {
  /** The build's name, which gives the answer away. */
  id: string;
  rule: Rule;
  /** What the fault is, for after the guess. */
  answer: string;
  policy: Policy;
  script: Script;
}

const MAX_TICKS = 90;

function exercise(id: string, rule: Rule, answer: string, extra: Partial<Exercise> = {}): Exercise {
  const script = { lines: [HANDOUT_TEST], ticks: MAX_TICKS };
  return { id, rule, answer, policy: HANDOUT_POLICY, script, ...extra };
}

/** From plain to subtle, and so that neighbours do not share an answer. */
export const EXERCISES: Exercise[] = [
  exercise('never-demotes', 'demotion', 'A process that uses up its quantum stays where it is.'),
  exercise('never-boosts', 'boost', 'The boost never comes.'),
  exercise('quantum-one-too-long', 'quantum', 'Every quantum is one tick too long.'),
  exercise('lower-queue-first', 'priority', 'The scheduler searches from the lowest queue up.'),
  exercise('skips-a-queue', 'demotion', 'A demoted process goes down two queues.'),
  exercise('boosts-too-often', 'boost', 'The boost comes twice as often as it should.'),
  exercise('demoted-to-the-front', 'order', 'A demoted process jumps the queue.'),
  exercise('demotes-every-tick', 'quantum', 'Every quantum ends after one tick.'),
  exercise('boosts-one-process', 'boost', 'The boost moves only one process.'),
  exercise('last-queue-never-rotates', 'round-robin', 'The last queue’s pointer never moves.', {
    policy: { ...HANDOUT_POLICY, boostMs: null },
    script: { lines: ['spin 300000 &; spin 300000 &;'], ticks: MAX_TICKS },
  }),
  exercise('boosts-too-rarely', 'boost', 'The boost comes half as often as it should.'),
  exercise('new-at-the-front', 'entry', 'A new process joins the front of the top queue.'),
  exercise('boost-keeps-quantum', 'boost', 'A boosted process keeps what was left of its quantum.'),
  exercise('runs-a-sleeper', 'runnable', 'A sleeping process is given the CPU.'),
];
