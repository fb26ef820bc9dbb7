import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { standingOf, type CheckResult } from '../../core/check/output/results';
import { attempt } from '../state/messages';
import { Badge } from '../verdict/Badge';
import { nameOf, openSubmission, type ClassCheck } from './class-check';

/** Results arrive in order of name, and the sort is stable. */
const SORT_KEYS = {
  Submission: (): string => '',
  Verdict: ({ verdict }: CheckResult): string => standingOf(verdict),
  Rule: ({ verdict }: CheckResult): string => verdict.finding?.rule ?? 'z',
};
const COLUMNS = Object.keys(SORT_KEYS) as (keyof typeof SORT_KEYS)[];

const sortedBy = signal<keyof typeof SORT_KEYS>('Submission');

export function ClassTable({ check }: { check: ClassCheck }): JSX.Element {
  const key: (result: CheckResult) => string = SORT_KEYS[sortedBy.value];
  const results = check.results.toSorted((a, b) => key(a).localeCompare(key(b)));
  return (
    <div class="pane class-table" tabIndex={0} role="group" aria-label="Submissions">
      <table>
        <thead>
          <tr>
            {COLUMNS.map((column) => (
              <th key={column} aria-sort={sortedBy.value === column ? 'ascending' : undefined}>
                <button class="quiet" onClick={() => (sortedBy.value = column)}>
                  {column}
                </button>
              </th>
            ))}
            <th>What was found</th>
          </tr>
        </thead>
        <tbody>
          {results.map((result) => (
            <Row key={result.source} result={result} check={check} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Row({ result, check }: { result: CheckResult; check: ClassCheck }): JSX.Element {
  const { verdict } = result;
  const name = nameOf(result, check);
  const remarks = [verdict.suggestion?.message ?? [], verdict.notes].flat().join(' ');
  return (
    <tr>
      <th scope="row">
        {verdict.outcome === 'unreadable' ? (
          <span>{name}</span>
        ) : (
          <button
            class="quiet"
            title={result.kind === 'log' ? 'Show this log' : 'Boot this kernel'}
            onClick={() => attempt(() => openSubmission(result, check.policy))}
          >
            {name}
          </button>
        )}
      </th>
      <td>
        <Badge verdict={verdict} />
      </td>
      <td>{verdict.finding?.rule}</td>
      <td>
        {verdict.summary.replace(result.source, () => name)}
        {remarks && <small class="muted">{remarks}</small>}
      </td>
    </tr>
  );
}
