/** The file that every fault changes, relative to images/. */
export const POLICY_SOURCE = 'kernel/sched/mlfq.c';

/** One planted bug: `before` stands exactly once in the policy's source, and becomes `after`. */
export interface Fault {
  before: string;
  after: string;
}

const DEMOTE = '    start_quantum(process, process->level + 1);';
const BOOST_WHEN_DUE =
  '  if (policy.boost_period != 0 && ticks % policy.boost_period == 0) boost();';

function edit(before: string, part: string, replacement: string): Fault {
  return { before, after: before.replace(part, replacement) };
}

export const FAULTS: Record<string, Fault> = {
  'never-demotes': edit('  if (process->level < policy.levels - 1) {', '<', '>'),
  'demotes-every-tick': {
    before: '  if (process->ticks_left == 0) end_quantum(process);',
    after: '  end_quantum(process);',
  },
  'quantum-one-too-long': edit('  process->ticks_left = policy.quanta[level];', ';', ' + 1;'),
  'skips-a-queue': edit(
    DEMOTE,
    'process->level + 1',
    'smaller(process->level + 2, policy.levels - 1)',
  ),
  'lower-queue-first': {
    before: '  for (int level = TOP_LEVEL; level < policy.levels; level++) {',
    after: '  for (int level = policy.levels - 1; level >= TOP_LEVEL; level--) {',
  },
  'demoted-to-the-front': edit('    queue_push_back(process, CAUSE_DEMOTED);', 'back', 'front'),
  'never-boosts': edit(BOOST_WHEN_DUE, '== 0', '== policy.boost_period'),
  'boosts-too-rarely': edit(BOOST_WHEN_DUE, '% policy.boost_period', '% (policy.boost_period * 2)'),
  'boosts-too-often': edit(
    BOOST_WHEN_DUE,
    '% policy.boost_period',
    '% ((policy.boost_period + 1) / 2)',
  ),
  'boosts-one-process': {
    before: '  trace_boost();',
    after:
      '  trace_boost();\n  if (current != NULL) {\n    lift(current);\n    turn = NULL;\n    return;\n  }',
  },
  'last-queue-never-rotates': edit('    queue_push_back(process, CAUSE_ROTATED);', 'back', 'front'),
  'runs-a-sleeper': edit(
    'void mlfq_leave(struct proc *process) {\n  queue_remove(process);',
    'queue_remove(process)',
    'if (process->state == ZOMBIE) queue_remove(process)',
  ),
  'new-at-the-front': edit('  queue_push_back(process, CAUSE_NEW);', 'back', 'front'),
  'boost-keeps-quantum': edit(
    'static void lift(struct proc *process) {\n  start_quantum(process, TOP_LEVEL);',
    'start_quantum(process, TOP_LEVEL)',
    'process->level = TOP_LEVEL',
  ),
};

export function plantFault(source: string, id: string, fault: Fault): string {
  const parts = source.split(fault.before);
  if (parts.length !== 2 || fault.before === fault.after) {
    throw new Error(`The fault ${id} no longer applies to ${POLICY_SOURCE}.`);
  }
  return parts.join(fault.after);
}
