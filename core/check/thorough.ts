import { boostInTicks, quantaInTicks, type Policy } from '../policy/policy';
import type { Script } from '../run/run-spec';
import { conclude } from './conclude';
import type { Verdict } from './verdict';

/** One workload of the thorough test, run on a freshly booted kernel. */
export interface Trial {
  title: string;
  policy: Policy;
  script: Script;
}

export interface TrialResult extends Trial {
  verdict: Verdict;
}

export interface ThoroughResult {
  verdict: Verdict;
  /** Those that were run. The test stops at a broken rule or a crash. */
  trials: TrialResult[];
}

/** `spin` reads its count into a C int. */
export const MAX_SPIN_COUNT = 2_000_000_000;
const MAX_JOB_TICKS = 400;
/** A trial is stopped after this many times the ticks that its jobs should need. */
const PATIENCE = 2;

/**
 * Workloads that between them exercise every rule that the policy lets a kernel show.
 * `spinPerTick` is the count that this kernel's `spin` gets through in one tick. Only the bundled
 * kernel and its exercises take a policy at boot and have other workloads than `spin`.
 */
export function planTrials(policy: Policy, spinPerTick: number, bundled: boolean): Trial[] {
  const quanta = quantaInTicks(policy);
  const sum = (queues: number): number => quanta.slice(0, queues).reduce((a, b) => a + b, 0);
  const toRotate = sum(quanta.length) + (quanta.at(-1) ?? 1) + 1;
  const period = boostInTicks(policy);
  const unit = period === null ? toRotate : Math.max(period, sum(2)) + 2;
  const capped = (ticks: number): number => Math.min(Math.ceil(ticks), MAX_JOB_TICKS);
  const spin = (ticks: number): string =>
    `spin ${Math.min(Math.ceil(capped(ticks) * spinPerTick), MAX_SPIN_COUNT)} &;`;

  function trial(title: string, lines: number[][], extra: Partial<Script> = {}): Trial {
    const ticks = PATIENCE * lines.flat().reduce((total, job) => total + capped(job), 0);
    const script = { lines: lines.map((jobs) => jobs.map(spin).join(' ')), ticks, ...extra };
    return { title, policy, script };
  }

  // Both early jobs are below the top queue by then, and one is in the middle of a quantum.
  const arrival = capped(2 * sum(2) + 1);
  const trials = [
    trial('Three jobs at once', [[unit, 2 * unit, 3 * unit]]),
    trial('Late arrivals', [[2 * unit, 2 * unit], [unit], [sum(2), sum(2)]], {
      delays: [0, arrival, arrival + capped(unit)],
    }),
    trial('One job alone', [[2 * unit]]),
  ];
  if (!bundled) return trials;
  const lines = [`interactive 12 &; ${spin(unit)} ${spin(unit)}`];
  trials.push(trial('A job that sleeps', [[unit, unit, unit]], { lines }));
  if (period !== null) {
    const rotation = trial('Three jobs with the boost off', [[toRotate, toRotate, toRotate]]);
    trials.push({ ...rotation, policy: { ...policy, boostMs: null } });
  }
  return trials;
}

/** Whether there is no point in running the next trial. */
export function isFinal({ finding, crashed, suggestion }: Verdict): boolean {
  return finding !== null || crashed || suggestion !== null;
}

/** A rule follows if some trial shows it and none breaks it. */
export function combine(policy: Policy, trials: readonly TrialResult[]): Verdict {
  const verdicts = trials.map(({ verdict }) => verdict);
  const shown = verdicts.flatMap(({ rules }) =>
    rules.flatMap(({ rule, status }) => (status === 'follows' ? rule : [])),
  );
  const notes = [...new Set(verdicts.flatMap((verdict) => verdict.notes))];
  const last = trials.at(-1);
  const combined = conclude(policy, {
    shown: new Set(shown),
    readings: new Set(verdicts[0]?.readings),
    finding: last?.verdict.finding ?? null,
  });
  if (!last || (shown.length > 0 && !isFinal(last.verdict))) return { ...combined, notes };
  const typed = last.script.lines.map((line) => `"${line}"`).join(', then ');
  notes.unshift(`This was in the workload "${last.title}": ${typed}.`);
  return { ...last.verdict, rules: combined.rules, notes };
}
