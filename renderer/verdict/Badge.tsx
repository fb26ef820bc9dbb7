import type { JSX } from 'preact';
import { standingOf, type Outcome, type RuleStatus, type Verdict } from '../../core/check/verdict';
import './verdict.css';

/** Signs as well as colours, for those who cannot tell the colours apart. */
export const SIGNS: Record<Outcome | RuleStatus, string> = {
  follows: '✓',
  broken: '✕',
  inconclusive: '?',
  unreadable: '!',
  'not shown': '–',
};

/** "Follows" is green only if it `counts`: see `Judgement.isTheirs`. */
export function Badge({ verdict, counts }: { verdict: Verdict; counts: boolean }): JSX.Element {
  const standing = standingOf(verdict);
  const outcome = standing === 'crashed' ? 'broken' : verdict.outcome;
  return (
    <b class={`verdict-badge ${outcome === 'follows' && !counts ? 'neutral' : outcome}`}>
      <span aria-hidden="true">{SIGNS[outcome]} </span>
      {standing}
    </b>
  );
}
