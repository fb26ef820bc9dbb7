import type { Explanation } from '../../debugger/view';
import type { Policy } from '../../policy/policy';
import type { KernelChoice } from '../../protocol/own-kernel';
import { toCsv } from '../../text/csv';
import { count } from '../../text/plural';
import { allFindings, RULES, type Verdict } from '../verdict';

export interface Submission extends Pick<KernelChoice, 'base' | 'builder'> {
  path: string;
  /** A folder that is `empty` holds nothing that can be checked. */
  kind: 'log' | 'build' | 'empty';
  /** It is a log that stands in for sources which could not be built. */
  hasUnbuiltSources?: boolean;
  /** The lines behind its finding or its crash are wanted too. */
  explains?: boolean;
}

/** One submission's verdict. */
export interface CheckResult {
  /** Its path, or "-" for standard input. */
  source: string;
  kind: Submission['kind'];
  verdict: Verdict;
  explanation?: Explanation;
}

const STANDINGS = [
  'follows',
  'broken',
  'crashed',
  'inconclusive',
  'does not build',
  'unreadable',
] as const;

const PLURALS: Record<string, string> = { follows: 'follow', 'does not build': 'do not build' };

/** The outcome as people are told it, for whom a crash is more than inconclusive. */
export function standingOf({
  outcome,
  crashed,
  finding,
  doesNotBuild,
}: Verdict): (typeof STANDINGS)[number] {
  if (doesNotBuild) return 'does not build';
  return crashed && !finding ? 'crashed' : outcome;
}

export function resultsJson(results: readonly CheckResult[], policy: Policy): string {
  return `${JSON.stringify({ results: results.map((it) => resultRow(it, policy)) })}\n`;
}

/** The fields of `check --json` and `explain --json`, which scripts rely on. */
export function resultRow({ source, kind, verdict }: CheckResult, policy: Policy): object {
  return {
    source,
    verdict: verdict.outcome,
    rule: verdict.finding?.rule ?? null,
    line: verdict.finding?.line ?? null,
    message: messageOf(verdict),
    kind,
    crashed: verdict.crashed,
    expected: verdict.finding?.expected ?? null,
    queues: verdict.finding?.queues ?? null,
    hint: verdict.finding?.hint ?? null,
    rules: Object.fromEntries(verdict.rules.map(({ rule, status }) => [rule, status])),
    readings: verdict.readings,
    notes: verdict.notes,
    suggestedPolicy: verdict.suggestion?.policy ?? null,
    findings: allFindings(verdict).map(({ rule, tick, line, workload, message }) => ({
      rule,
      tick,
      line,
      workload,
      message,
    })),
    printing: verdict.printing,
    outcome: standingOf(verdict),
    policy,
  };
}

export function resultsCsv(results: readonly CheckResult[]): string {
  const header = ['source', 'verdict', 'rule', 'line', 'message', ...RULES, 'notes', 'outcome'];
  const rows = results.map(({ source, verdict }) => [
    source,
    verdict.outcome,
    verdict.finding?.rule ?? null,
    verdict.finding?.line ?? null,
    messageOf(verdict),
    ...verdict.rules.map(({ status }) => status),
    verdict.notes.join(' '),
    standingOf(verdict),
  ]);
  return toCsv([header, ...rows]);
}

/** "3 submissions: 2 follow the policy, 1 broken." */
export function tally(results: readonly CheckResult[]): string {
  const parts = STANDINGS.flatMap((outcome) => {
    const amount = results.filter(({ verdict }) => standingOf(verdict) === outcome).length;
    const word = (amount > 1 && PLURALS[outcome]) || outcome;
    return amount === 0 ? [] : `${amount} ${word}${outcome === 'follows' ? ' the policy' : ''}`;
  });
  return `${count(results.length, 'submission')}: ${parts.join(', ')}.`;
}

function messageOf({ summary, suggestion }: Verdict): string {
  return suggestion ? `${summary} ${suggestion.message}` : summary;
}
