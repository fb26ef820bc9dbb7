import type { Cause } from '../../../../core/check/hints';
import type { Printing, Rule } from '../../../../core/check/verdict';
import { HANDOUT_POLICY, type Policy } from '../../../../core/policy/policy';
import { makePolicy } from '../../../../core/policy/policy-file';

/** Where each file of images/stand-ins/schedulers keeps a process's queue. */
const QUEUES = {
  stamps: { keptIn: 'field', name: 'level' },
  'round-robin': { keptIn: 'field', name: 'level' },
  arrays: { keptIn: 'arrays', name: 'queues' },
  lists: { keptIn: 'lists', name: 'heads' },
  rings: { keptIn: 'rings', name: 'rings' },
} as const;

/** `before` stands exactly once in the scheduler's source. */
export type Edit = [before: string, after: string];

export interface Recipe {
  scheduler: keyof typeof QUEUES;
  edits: Edit[];
  /** The quanta, the boost period and the labels that are compiled in. */
  numbers: Policy;
  /** See images/stand-ins/base/report.h. */
  wording: 'HANDOUT' | 'SILENT' | 'OWN_WORDS' | 'ALL_AS_SPIN' | 'NO_NAME';
  hasSpin: boolean;
}

export interface StandIn {
  recipe: Recipe;
  /** What it is meant to follow, and is judged by. */
  policy: Policy;
  /** For a broken kernel, the rules that may fairly be named, the best first. */
  truth: 'follows' | 'crashed' | Rule[];
  cause?: Cause;
  /** The function to blame for a crash. A kernel that breaks a rule may crash later on. */
  crashesIn?: string;
  printing: Printing['status'];
  /** `name` is that of the field or of the global variable. */
  queue: { keptIn: 'field' | 'bit field' | 'arrays' | 'lists' | 'rings'; name: string };
}

type Differences = Partial<Omit<Recipe, 'scheduler'> & Omit<StandIn, 'recipe' | 'truth'>>;

/** Unless told otherwise, it is built for the handout's policy and prints the handout's line. */
export function variant(
  scheduler: Recipe['scheduler'],
  truth: StandIn['truth'],
  differences: Differences = {},
): StandIn {
  const { policy = HANDOUT_POLICY, edits = [], wording = 'HANDOUT', ...others } = differences;
  const { numbers = policy, hasSpin = true, ...facts } = others;
  return {
    recipe: { scheduler, edits, numbers, wording, hasSpin },
    policy,
    truth,
    printing: wording === 'SILENT' ? 'none' : 'matches',
    queue: QUEUES[scheduler],
    ...facts,
  };
}

export function handoutWith(changes: Partial<Policy>): Policy {
  return makePolicy({ ...HANDOUT_POLICY, names: undefined, ...changes });
}

export const NO_BOOST = handoutWith({ boostMs: null });
export const THREE_QUEUES = handoutWith({ quantaMs: [100, 200, 400], boostMs: null });
export const TEN_MS_FROM_Q0 = handoutWith({
  tickMs: 10,
  quantaMs: [10, 20, 30, 40, 50, 60],
  boostMs: 120,
  names: ['Q0', 'Q1', 'Q2', 'Q3', 'Q4', 'Q5'],
});

export function promoting(promoteAfter: number, promoteTimes?: number): Policy {
  return handoutWith({ quantaMs: [100, 200, 300], boostMs: null, promoteAfter, promoteTimes });
}
