/** Places in the schedulers' sources that several stand-ins change, and the changes they share. */
import type { Edit } from './stand-in';

export const STAMPS = {
  fields: 'int level, left, stamp;',
  levelOf: 'return process->level;',
  setLevel: 'process->level = level;',
  stampOrder: 'return one->stamp < other->stamp;',
  enter: 'start_quantum(arrival, TOP);',
  demote: 'start_quantum(spent, below(level_of(spent)));',
  rejoin: 'join_back(spent);',
  report: 'if (running != NULL) report(running, level_of(running), 1);',
  charge: 'if (running != NULL) charge(running);',
  boostWhenDue: 'if (ticks % BOOST_PERIOD == 0) boost();',
  pick: 'if (turn == NULL) turn = first_in_line();',
  isRunnable: 'process->state == RUNNABLE &&',
  switch: 'switch_to(chosen);',
};

export const ARRAYS = {
  searchFromTop: 'level = TOP; // every search starts here',
  stillRunnable: ' && chosen->state == RUNNABLE; used++',
  switch: 'switch_to(chosen);',
  report: 'if (chosen->state == RUNNABLE) report(chosen, level, 1);',
  afterTurn: 'if (chosen->state != RUNNABLE) continue;',
};

export const before = (place: string, code: string): Edit => [place, `${code} ${place}`];
export const after = (place: string, code: string): Edit => [place, `${place} ${code}`];
export const without = (place: string): Edit => [place, ''];

export const addGlobal = (declaration: string): Edit =>
  after('#include "base/scheduling.h"', `\n${declaration}`);

export const PRINT_BEFORE_SWITCH = [
  without(ARRAYS.report),
  before(ARRAYS.switch, 'report(chosen, level, 1);'),
];

export function clockOfItsOwn(start: number): Edit[] {
  return [
    addGlobal(`int since_boost = ${start};`),
    [STAMPS.boostWhenDue, 'if (++since_boost == BOOST_PERIOD) { since_boost = 0; boost(); }'],
  ];
}

export const CLOCK_SINCE_LAST: Edit[] = [
  addGlobal('uint32_t last_boost;'),
  [STAMPS.boostWhenDue, 'if (ticks - last_boost >= BOOST_PERIOD) { last_boost = ticks; boost(); }'],
];

export const NEVER_ROTATE: Edit[] = [
  before(STAMPS.demote, 'bool was_last = level_of(spent) == LAST;'),
  before(STAMPS.rejoin, 'if (!was_last)'),
];

export function promote(rounds: number, times?: number): Edit[] {
  const isAllowed = times === undefined ? 'true' : `spent->promotions++ < ${times}`;
  return [
    after(STAMPS.fields, 'int rounds, promotions;'),
    [
      STAMPS.demote,
      `spent->rounds = level_of(spent) == LAST ? spent->rounds + 1 : 0;
       bool rises = spent->rounds == ${rounds} && ${isAllowed};
       start_quantum(spent, rises ? TOP : below(level_of(spent)));`,
    ],
  ];
}
