import type { JSX } from 'preact';
import { standingOf, type CheckResult } from '../../core/check/output/results';
import { summaryWithRun } from '../../core/check/verdict';
import { useApp } from '../context';
import { HANDOUT_SCRIPT } from '../model/stage';
import { Badge } from '../verdict/Badge';
import { nameOf, type ClassCheck, type ClassColumn } from './class-check';

/** Results arrive in order of name, and the sort is stable. */
const SORT_KEYS: Record<ClassColumn, (result: CheckResult) => string> = {
  Submission: (): string => '',
  Verdict: ({ verdict }: CheckResult): string => standingOf(verdict),
  Rule: ({ verdict }: CheckResult): string => verdict.finding?.rule ?? 'z',
};
const COLUMNS = Object.keys(SORT_KEYS) as ClassColumn[];

export function ClassTable({ check }: { check: ClassCheck }): JSX.Element {
  const { sortedBy } = useApp().marking;
  const key = SORT_KEYS[sortedBy.value];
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
  const { desktop, files, stage } = useApp();
  const { verdict } = result;
  const name = nameOf(result, check);
  const path = result.source;
  const open = (): Promise<void> =>
    result.kind === 'log'
      ? files.openLog(path)
      : stage.visit({ kind: 'submission', name, path }, HANDOUT_SCRIPT);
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
            onClick={open}
          >
            {name}
          </button>
        )}
      </th>
      <td>
        <Badge verdict={verdict} counts={desktop.isCoursePolicy(check.policy)} />
      </td>
      <td>{verdict.finding?.rule}</td>
      <td>
        {summaryWithRun(verdict).replace(result.source, () => name)}
        {remarks && <small class="muted">{remarks}</small>}
      </td>
    </tr>
  );
}
