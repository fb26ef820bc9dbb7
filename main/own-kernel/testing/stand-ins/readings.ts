/**
 * Correct schedulers, each with one of the readings that the handout allows. Plain `stamps` has a
 * boost on `ticks % 12` that cuts the quantum, does not preempt, and lets a sleeper keep its quantum.
 */
import {
  CLOCK_SINCE_LAST,
  STAMPS,
  addGlobal,
  after,
  before,
  clockOfItsOwn,
  without,
} from './edits';
import { variant, type Edit } from './stand-in';

const reading = (...edits: Edit[]) => variant('stamps', 'follows', { edits });

const onSleep = (code: string) => after(STAMPS.switch, `if (chosen->state == SLEEPING) ${code}`);

export const READINGS = {
  'boost-waits': reading(
    addGlobal('bool boost_is_due;'),
    [STAMPS.boostWhenDue, 'if (ticks % BOOST_PERIOD == 0) boost_is_due = true;'],
    before(STAMPS.pick, 'if (turn == NULL && boost_is_due) { boost_is_due = false; boost(); }'),
  ),
  'boost-waits-and-restarts': reading(
    addGlobal('uint32_t last_boost;'),
    without(STAMPS.boostWhenDue),
    before(
      STAMPS.pick,
      'if (turn == NULL && ticks - last_boost >= BOOST_PERIOD) { last_boost = ticks; boost(); }',
    ),
  ),
  'boost-before-the-charge': reading(
    without(STAMPS.charge),
    after(STAMPS.boostWhenDue, STAMPS.charge),
  ),
  'boost-leaves-sleepers': reading([
    'process->state == UNUSED ||',
    'process->state == UNUSED || process->state == SLEEPING ||',
  ]),
  'boost-in-pid-order': reading([
    'if (is_ahead(process, next))',
    'if (next == NULL || process->pid < next->pid)',
  ]),

  'clock-of-its-own': reading(...clockOfItsOwn(0)),
  'clock-at-another-phase': reading(...clockOfItsOwn(5)),
  'clock-since-last-boost': reading(...CLOCK_SINCE_LAST),

  preempts: reading([STAMPS.pick, 'turn = first_in_line();']),

  'sleeper-keeps-its-place': reading(
    [STAMPS.pick, 'turn = first_in_line();'],
    without('join_back(sleeper);'),
  ),
  'sleep-renews-the-quantum': reading(onSleep('start_quantum(chosen, level_of(chosen));')),
  'sleep-shortens-the-quantum': reading(onSleep('charge(chosen);')),
  'sleep-uses-up-the-quantum': reading(onSleep('end_quantum(chosen);')),
};
