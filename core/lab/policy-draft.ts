import type { Policy, Rule } from '../policy/policy';
import { makePolicy } from '../policy/policy-file';

/** A policy while it is being typed: its numbers are text, and it may be impossible. */
export interface PolicyDraft extends Pick<Policy, 'boostOrder' | 'preempt' | 'wakeQuantum'> {
  tickMs: string;
  queues: { name: string; quantumMs: string }[];
  boosts: boolean;
  /** Kept while the boost is off, so that turning it on again restores the period. */
  boostMs: string;
  promotes: boolean;
  promoteAfter: string;
  /** Empty for no limit. */
  promoteTimes: string;
  hideSource: boolean;
  /** Empty, or absent, for a rule that has none. */
  points: Partial<Record<Rule, string>>;
}

const DEFAULT_BOOST_TICKS = 12;
const DEFAULT_PROMOTE_AFTER = 3;

export function draftOf(policy: Policy): PolicyDraft {
  const { tickMs, quantaMs, boostMs, names, promoteAfter, promoteTimes, ...settings } = policy;
  return {
    ...settings,
    tickMs: String(tickMs),
    queues: names.map((name, index) => ({ name, quantumMs: String(quantaMs[index]) })),
    boosts: boostMs !== null,
    boostMs: String(boostMs ?? DEFAULT_BOOST_TICKS * tickMs),
    promotes: promoteAfter !== undefined,
    promoteAfter: String(promoteAfter ?? DEFAULT_PROMOTE_AFTER),
    promoteTimes: String(promoteTimes ?? ''),
    hideSource: policy.hideSource ?? false,
    points: Object.fromEntries(
      Object.entries(policy.points ?? {}).map(([rule, worth]) => [rule, String(worth)]),
    ),
  };
}

/** Throws the same `InputError` as a policy file with these values would. */
export function policyOf(draft: PolicyDraft): Policy {
  const { tickMs, queues, boosts, boostMs, promotes, promoteAfter, promoteTimes, ...settings } =
    draft;
  return makePolicy({
    ...settings,
    tickMs: numberIn(tickMs),
    quantaMs: queues.map(({ quantumMs }) => numberIn(quantumMs)),
    boostMs: boosts ? numberIn(boostMs) : null,
    names: queues.map(({ name }) => name.trim()),
    promoteAfter: promotes ? numberIn(promoteAfter) : undefined,
    promoteTimes: promotes && promoteTimes !== '' ? numberIn(promoteTimes) : undefined,
    points: Object.fromEntries(
      Object.entries(draft.points).flatMap(([rule, text]) =>
        text ? [[rule, numberIn(text)]] : [],
      ),
    ),
  });
}

/** Adds a lowest queue, with a free name and a quantum one tick longer than the one above. */
export function withAnotherQueue(draft: PolicyDraft): PolicyDraft {
  const taken = new Set(draft.queues.map(({ name }) => name.trim().toUpperCase()));
  let number = draft.queues.length + (taken.has('Q0') ? 0 : 1);
  while (taken.has(`Q${number}`)) number++;
  const quantumMs = Number(draft.queues.at(-1)?.quantumMs) + Number(draft.tickMs);
  const queue = { name: `Q${number}`, quantumMs: quantumMs > 0 ? String(quantumMs) : '' };
  return { ...draft, queues: [...draft.queues, queue] };
}

/** What is not a number stays text, for the refusal to quote. */
function numberIn(text: string): number | string {
  return /^\s*-?(\d*\.)?\d+\s*$/.test(text) ? Number(text) : text;
}
