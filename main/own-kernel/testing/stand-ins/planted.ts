/** The exercises' faults, under their ids and policies, in a kernel that has no event port. */
import type { Cause } from '../../../../core/check/hints';
import type { Rule } from '../../../../core/check/verdict';
import { NEVER_ROTATE, STAMPS, after, before, without } from './edits';
import { NO_BOOST, variant, type Edit } from './stand-in';

const planted = (truth: Rule[], ...edits: Edit[]) => variant('stamps', truth, { edits });

const plantedInBoost = (cause: Cause, edit: Edit) =>
  variant('stamps', ['boost'], { cause, edits: [edit] });

export const PLANTED = {
  // To someone who sees only who ran, these three give quanta of the wrong length.
  'never-demotes': planted(
    ['demotion', 'quantum'],
    [STAMPS.demote, 'start_quantum(spent, level_of(spent));'],
  ),
  'skips-a-queue': planted(
    ['demotion', 'quantum'],
    [STAMPS.demote, 'start_quantum(spent, below(below(level_of(spent))));'],
  ),
  'demotes-every-tick': planted(['quantum'], without('if (--process->left == 0)')),
  'quantum-one-too-long': planted(['quantum'], ['quanta[level];', 'quanta[level] + 1;']),
  'lower-queue-first': planted(
    ['priority', 'quantum'],
    [
      'is_ahead(process, first)',
      '(first && first->level != process->level ? !is_ahead(process, first) : is_ahead(process, first))',
    ],
  ),
  'demoted-to-the-front': planted(
    ['order'],
    before(STAMPS.demote, 'bool sinks = level_of(spent) < LAST;'),
    after(STAMPS.rejoin, 'if (sinks) spent->stamp = -last_stamp;'),
  ),
  'new-at-the-front': planted(
    ['entry', 'order'],
    after('join_back(arrival);', 'arrival->stamp = -last_stamp;'),
  ),
  'last-queue-never-rotates': variant('stamps', ['round-robin', 'quantum'], {
    edits: NEVER_ROTATE,
    policy: NO_BOOST,
  }),
  // A sleeper finds nothing to do, sleeps again and goes to the back, so the others still get turns.
  'runs-a-sleeper': planted(
    ['runnable'],
    [STAMPS.isRunnable, '(process->state == RUNNABLE || process->state == SLEEPING) &&'],
    after(STAMPS.switch, 'if (chosen->state == SLEEPING) join_back(chosen);'),
  ),

  'never-boosts': plantedInBoost('boost-missing', ['PERIOD == 0', 'PERIOD == BOOST_PERIOD']),
  'boosts-too-rarely': plantedInBoost('boost-late', ['% BOOST_PERIOD', '% (BOOST_PERIOD * 2)']),
  'boosts-too-often': plantedInBoost('boost-early', ['% BOOST_PERIOD', '% (BOOST_PERIOD / 2)']),
  'boosts-one-process': plantedInBoost(
    'boost-partial',
    after(
      'static void boost(void) {',
      'if (current != NULL) { lift(current); turn = NULL; return; }',
    ),
  ),
  'boost-keeps-quantum': plantedInBoost('boost-keeps-quantum', [
    'start_quantum(lifted, TOP);',
    'lifted->level = TOP;',
  ]),
};
