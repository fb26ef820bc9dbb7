import type { Log } from '../../log/read-log';
import { runStarts } from '../../log/split-runs';
import type { LogTicks } from '../../log/ticks';
import { boostInTicks, quantaInTicks, type Policy } from '../../policy/policy';
import { diagnose } from './diagnose';
import { READINGS } from '../readings';
import { readingsOf, styleReadings } from './readings-seen';
import { boostsOf, type Account, type Rules } from './account';
import { bestAccount } from './search';
import { rulesShown } from './shown';
import { tracesOf, type Trace } from './trace';
import { looksLikeTwoCpus } from './two-cpus';
import type { Breach, Rule } from '../verdict';

/** xv6 has 64 process slots. Far more at once is not one run of it. */
const MAX_CROWD = 256;
const BOOSTS_THAT_PROVE_THE_CLOCK = 2;

export interface Judgement {
  shown: Set<Rule>;
  readings: Set<string>;
  /** The index of each tick that follows a boost, in the traces that break no rule. */
  boosts: number[];
  runStarts: number[];
  /** `tick` is an index into the log's ticks. The breach is worked out only on demand. */
  fault: { tick: number; breach: () => Breach } | null;
  /** Why some of the log cannot be judged. */
  doubt: 'two-cpus' | 'ambiguous' | null;
}

/** Searches the readings for each stretch of the log, and stops at the first that has none. */
export function judgeTicks(log: Log, { ticks, dialect }: LogTicks, policy: Policy): Judgement {
  const rules = rulesFor(policy, dialect.style === 'quantum', log.otherPrograms);
  const judgement: Judgement = {
    shown: new Set(),
    readings: new Set(styleReadings(dialect.style)),
    boosts: [],
    runStarts: runStarts(ticks, policy),
    fault: null,
    doubt: null,
  };
  for (const trace of tracesOf(ticks, judgement.runStarts)) {
    const account = trace.crowd > MAX_CROWD ? null : bestAccount(trace, rules);
    if (!account) judgement.doubt = 'ambiguous';
    else if (account.reached === trace.length) accept(judgement, trace, rules, account);
    else if (acceptSlowStart(judgement, trace, rules, account.reached)) continue;
    else if (looksLikeTwoCpus(trace, rules.quanta)) judgement.doubt = 'two-cpus';
    else {
      for (const rule of rulesShown(trace, account.reached, rules)) judgement.shown.add(rule);
      const breach = (): Breach => diagnose(trace, rules, policy, account);
      return { ...judgement, fault: { tick: trace.offset + account.reached, breach } };
    }
  }
  return judgement;
}

function rulesFor(policy: Policy, perQuantum: boolean, otherPrograms: boolean): Rules {
  const quanta = quantaInTicks(policy);
  const period = boostInTicks(policy);
  const cutQuantum = perQuantum ? Math.max(...quanta) - 1 : 0;
  return {
    quanta,
    period,
    perQuantum,
    spare: cutQuantum,
    busyUntil: otherPrograms ? Infinity : -1,
  };
}

/**
 * On a slow machine, starting the jobs takes the shell more ticks than the handout allows, and the
 * first boosts seem early. That is no fault if those that follow keep time.
 */
function acceptSlowStart(
  judgement: Judgement,
  trace: Trace,
  rules: Rules,
  reached: number,
): boolean {
  const busyUntil = Math.max(rules.busyUntil, trace.first.at(-1) ?? 0);
  if (typeof rules.period !== 'number' || reached > busyUntil + 2 * rules.period) return false;
  const account = bestAccount(trace, { ...rules, busyUntil });
  if (account?.reached !== trace.length) return false;
  const onTime = boostsOf(account).filter(
    ({ previous, hidden }) => previous && previous.gap > busyUntil && previous.hidden === hidden,
  );
  if (onTime.length < BOOSTS_THAT_PROVE_THE_CLOCK) return false;
  accept(judgement, trace, rules, account);
  judgement.readings.add(READINGS.hidden);
  return true;
}

function accept(judgement: Judgement, trace: Trace, rules: Rules, account: Account): void {
  for (const rule of rulesShown(trace, trace.length, rules)) judgement.shown.add(rule);
  for (const reading of readingsOf(trace, rules, account)) judgement.readings.add(reading);
  for (const { gap } of boostsOf(account)) judgement.boosts.push(trace.offset + gap);
}
