/** Which rows the Class table shows, and in what order. */
import { RULES, standingOf, type Standing } from '../../core/check/verdict';
import { factsOf, printingFacts } from '../../core/marking/facts';
import { pointsFor } from '../../core/marking/points';
import { byStudent } from '../../core/marking/student';
import type { CheckResult } from '../../core/marking/submission';
import type { Policy } from '../../core/policy/policy';

export type Column = 'Student' | 'Verdict' | 'Rule' | 'Points';
export type Filter = 'all' | Standing | 'late' | 'remarked';

export interface Arrangement {
  column: Column;
  isReversed: boolean;
  filter: Filter;
  search: string;
}

export const AS_FOUND: Arrangement = {
  column: 'Student',
  isReversed: false,
  filter: 'all',
  search: '',
};

/** What most needs the marker comes first. */
const URGENCY: Standing[] = [
  'unreadable',
  'does not build',
  'crashed',
  'broken',
  'inconclusive',
  'follows',
];

/** A student's rows stay together, at the place of the one that sorts first. */
export function arrange(
  twins: Map<CheckResult, CheckResult[]>,
  { column, isReversed, filter, search }: Arrangement,
  policy: Policy,
): ReturnType<typeof byStudent<CheckResult>> {
  const words = plain(search).split(/\s+/);
  const passes = (result: CheckResult): boolean => {
    const { student, name, verdict } = result;
    const facts = [...factsOf(result, policy), ...printingFacts(result)];
    const standings = [standingOf(verdict), ...(verdict.crashed ? ['crashed'] : [])];
    const about = [student.name, student.id, name, verdict.finding?.rule, ...standings, ...facts];
    const text = plain(about.join(' '));
    if (!words.every((word) => text.includes(word))) return false;
    if (filter === 'late') return student.late === true;
    if (filter === 'remarked') return !!twins.get(result)?.length || facts.length > 0;
    return filter === 'all' || standings.includes(filter);
  };
  const keyOf = (result: CheckResult, index: number): number => {
    const { verdict } = result;
    if (column === 'Student') return index;
    if (column === 'Verdict') return URGENCY.indexOf(standingOf(verdict));
    if (column === 'Points') return pointsFor(result, policy)?.earned ?? 0;
    return verdict.finding ? RULES.indexOf(verdict.finding.rule) : RULES.length;
  };
  const keyed = [...twins.keys()].filter(passes).map((it, at) => [it, keyOf(it, at)] as const);
  keyed.sort(([, a], [, b]) => (isReversed ? b - a : a - b));
  return byStudent(keyed.map(([result]) => result));
}

function plain(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}
