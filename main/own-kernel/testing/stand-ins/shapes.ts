/** Correct schedulers that print, number or store things in ways of their own. */
import { ARRAYS, PRINT_BEFORE_SWITCH, STAMPS, after, before, promote, without } from './edits';
import { TEN_MS_FROM_Q0, THREE_QUEUES, handoutWith, promoting, variant } from './stand-in';

const PREEMPTING = handoutWith({ preempt: true });
const FAST_AND_ACTIVE = { boostMs: null, quantaMs: [100, 300], names: ['FQ', 'AQ'] };

export const SHAPES = {
  stamps: variant('stamps', 'follows'),
  arrays: variant('arrays', 'follows'),
  lists: variant('lists', 'follows'),
  rings: variant('rings', 'follows', { policy: PREEMPTING }),
  'silent-stamps': variant('stamps', 'follows', { wording: 'SILENT' }),
  'silent-arrays': variant('arrays', 'follows', { wording: 'SILENT' }),
  'silent-lists': variant('lists', 'follows', { wording: 'SILENT' }),
  'silent-rings': variant('rings', 'follows', { wording: 'SILENT', policy: PREEMPTING }),

  // A line before the switch also stands for a turn that ends in a sleep or an exit. The turn in
  // which exec ends has none, since the job is not named spin yet.
  'prints-before-the-switch': variant('arrays', 'follows', { edits: PRINT_BEFORE_SWITCH }),
  'prints-before-each-quantum': variant('arrays', 'follows', {
    edits: [
      without(ARRAYS.report),
      before(ARRAYS.switch, 'if (used == 0) report(chosen, level, quanta[level]);'),
    ],
  }),
  'prints-after-each-quantum': variant('arrays', 'follows', {
    edits: [without(ARRAYS.report), after(ARRAYS.afterTurn, 'report(chosen, level, used);')],
  }),
  'prints-another-line': variant('stamps', 'follows', { wording: 'OWN_WORDS', printing: 'none' }),
  'prints-all-as-spin': variant('arrays', 'follows', {
    edits: PRINT_BEFORE_SWITCH,
    wording: 'ALL_AS_SPIN',
    printing: 'differs',
  }),
  'prints-no-name': variant('arrays', 'follows', {
    edits: PRINT_BEFORE_SWITCH,
    wording: 'NO_NAME',
    printing: 'differs',
  }),
  'prints-10-ms-from-q0': variant('stamps', 'follows', {
    numbers: TEN_MS_FROM_Q0,
    printing: 'differs',
  }),
  'prints-when-idle': variant('stamps', 'follows', {
    edits: [after(STAMPS.pick, 'if (turn == NULL) cprintf("nothing to run\\n");')],
  }),

  'highest-number-on-top': variant('stamps', 'follows', {
    edits: [
      [STAMPS.fields, 'int priority, left, stamp;'],
      [STAMPS.levelOf, 'return LAST - process->priority;'],
      [STAMPS.setLevel, 'process->priority = LAST - level;'],
    ],
    wording: 'SILENT',
    queue: { keptIn: 'field', name: 'priority' },
  }),
  'numbered-from-the-middle': variant('stamps', 'follows', {
    edits: [
      [STAMPS.fields, 'int priority, left, stamp;'],
      [STAMPS.levelOf, 'return process->priority - 3;'],
      [STAMPS.setLevel, 'process->priority = level + 3;'],
    ],
    policy: THREE_QUEUES,
    wording: 'SILENT',
    queue: { keptIn: 'field', name: 'priority' },
  }),
  'three-queues': variant('stamps', 'follows', { policy: THREE_QUEUES }),
  'bit-field': variant('stamps', 'follows', {
    edits: [[STAMPS.fields, 'unsigned left : 5, level : 3; int stamp;']],
    wording: 'SILENT',
    queue: { keptIn: 'bit field', name: 'level' },
  }),
  // The counter rises with the queue, and goes on rising in the last one.
  'counter-named-like-a-queue': variant('stamps', 'follows', {
    edits: [
      [STAMPS.fields, 'int queue_level, rung, left, stamp;'],
      [STAMPS.levelOf, 'return process->rung;'],
      [STAMPS.setLevel, 'process->rung = level;'],
      after(STAMPS.rejoin, 'spent->queue_level++;'),
    ],
    policy: THREE_QUEUES,
    wording: 'SILENT',
    queue: { keptIn: 'field', name: 'rung' },
  }),
  'unused-field-named-queue': variant('lists', 'follows', {
    edits: [
      ['int budget;', 'int budget, queue;'],
      after('append(TOP, process);', 'process->queue = 1;'),
    ],
    wording: 'SILENT',
  }),
  // Each turn is paid for in advance, so a sleep shortens the quantum.
  'level-changes-before-the-switch': variant('stamps', 'follows', {
    edits: [
      without(STAMPS.report),
      without(STAMPS.charge),
      before(STAMPS.switch, 'report(chosen, level_of(chosen), 1); charge(chosen);'),
      after(STAMPS.switch, 'if (turn == NULL) join_back(chosen);'),
    ],
  }),
  'level-changes-at-the-next-pick': variant('stamps', 'follows', {
    edits: [
      [STAMPS.levelOf, 'return process->left == 0 ? below(process->level) : process->level;'],
      without(STAMPS.demote),
      before(STAMPS.switch, 'if (chosen->left == 0) start_quantum(chosen, level_of(chosen));'),
    ],
  }),

  promotes: variant('stamps', 'follows', { edits: promote(2), policy: promoting(2) }),
  'promotes-once': variant('stamps', 'follows', { edits: promote(1, 1), policy: promoting(1, 1) }),
  // It follows for as long as every long job is named spin.
  'charges-only-spin': variant('stamps', 'follows', {
    edits: [[STAMPS.charge, 'if (running != NULL && is_spin(running)) charge(running);']],
  }),
  // Its third level is the expired queue, which becomes the active one when that is empty.
  'active-and-expired': variant('stamps', 'follows', {
    edits: [
      before(
        STAMPS.switch,
        'if (chosen->level == LAST) FOR_EACH_SLOT(any) if (any->level == LAST) any->level--;',
      ),
    ],
    policy: handoutWith(FAST_AND_ACTIVE),
    numbers: handoutWith({ boostMs: null, quantaMs: [100, 300, 300], names: ['FQ', 'AQ', 'EQ'] }),
  }),
  'no-spin-on-the-disk': variant('stamps', 'follows', { hasSpin: false }),
};
