import { MAX_QUEUES } from '../policy/policy';

/** The value of `RunSpec.queueField` that takes each queue from the kernel's printed lines. */
export const PRINTED_LINES = 'printed-lines';

/** One tick of one busy process: each added field's value, and the queue that its line named. */
export interface Trial {
  values: number[];
  printed: number | null;
}

const QUEUE_WORDS = /prio|queue|level|lvl|^q$|^q_?(n|i|l)|_q$|^pri$|^cur+_?q/i;
const COUNTER_WORDS = /tick|time|count|cnt|left|remain|slice|quant|budget|used|wait|consum|^in_?q/i;
const LEAST_FIT = 0.85;
const LEAST_RESTS = 0.25;

/** The field, when the names leave no doubt: one sounds like a queue, and the rest like counters. */
export function obviousField(names: string[]): string | null {
  const [only, ...others] = names.filter((name) => !COUNTER_WORDS.test(name));
  return only !== undefined && others.length === 0 && soundsLikeQueue(only) ? only : null;
}

/** The field that behaved most like a queue in a trial run, or null if none did. */
export function bestField(names: string[], trials: Trial[]): string | null {
  const linesShowMoves = new Set(trials.flatMap(({ printed }) => printed ?? [])).size > 1;
  let best: { name: string; score: number } | null = null;
  for (const [index, name] of names.entries()) {
    const values = trials.map((trial) => trial.values[index] ?? 0);
    const fits = [values, values.map((value) => -value)].map((depths) =>
      linesShowMoves ? fitToLines(depths, trials) : fitToDescent(depths),
    );
    const fit = Math.max(...fits);
    // A field that never moves may be the queue of a kernel that never demotes.
    const plausible = fit >= LEAST_FIT || (!linesShowMoves && soundsLikeQueue(name));
    const score = fit + (soundsLikeQueue(name) ? 0.3 : COUNTER_WORDS.test(name) ? -0.3 : 0);
    if (plausible && score > (best?.score ?? -Infinity)) best = { name, score };
  }
  return best?.name ?? null;
}

function soundsLikeQueue(name: string): boolean {
  const last = name.replace(/\[\]$/, '').replace(/.*\./, '');
  return QUEUE_WORDS.test(last) && !COUNTER_WORDS.test(last);
}

/** A line may be printed before the tick's demotion or after it. */
function fitToLines(depths: number[], trials: Trial[]): number {
  const agreement = (lag: number): number => {
    const pairs = trials.flatMap(({ printed }, tick) => {
      const depth = depths[tick + lag];
      return printed === null || depth === undefined ? [] : [printed - depth];
    });
    return pairs.filter((offset) => offset === pairs[0]).length / Math.max(pairs.length, 1);
  };
  return Math.max(agreement(0), agreement(1));
}

/** A queue sinks, rests at each level and seldom rises. A counter keeps moving or starting again. */
function fitToDescent(depths: number[]): number {
  const span = Math.max(...depths) - Math.min(...depths);
  if (span <= 0 || span >= MAX_QUEUES) return 0;
  const steps = depths.slice(1).map((depth, index) => depth - (depths[index] ?? 0));
  const share = (test: (step: number) => boolean): number =>
    steps.filter(test).length / steps.length;
  const rests = share((step) => step === 0);
  return rests < LEAST_RESTS ? 0 : 1 - share((step) => step < 0) + rests / 4;
}
