import type { JSX } from 'preact';
import type { Variables } from '../../core/debugger/view';
import { PidChip } from './PidChip';
import { ValueText, type Chooser } from './Values';

type Props = Variables['processes'] & { chooser: Chooser };

const ARROWS: Record<string, [rows: number, columns: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** One tab stop, with the arrow keys to move between its values. */
export function ProcessTable({ chooser, columns, rows }: Props): JSX.Element {
  const first = rows.flatMap(({ values }) => values).find(({ cell }) => cell);
  return (
    <div class="process-table">
      <table aria-label="Processes" onKeyDown={moveFocus}>
        <thead>
          <tr>
            <th scope="col">pid</th>
            {columns.map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ pid, isCurrent, values }, slot) => (
            <tr key={values[0]?.path ?? slot} aria-current={isCurrent}>
              <th scope="row">
                <PidChip pid={pid} run={chooser.run} />
                {isCurrent && (
                  <span
                    class="next-arrow"
                    role="img"
                    aria-label="has the CPU"
                    title="It has the CPU"
                  />
                )}
              </th>
              {values.map((value) => (
                <td key={value.path}>
                  <ValueText
                    value={value}
                    owner={pid}
                    chooser={chooser}
                    tabIndex={value === first ? 0 : -1}
                  />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function moveFocus(event: KeyboardEvent): void {
  const arrow = ARROWS[event.key];
  const from = (event.target as Element).closest('td');
  if (!arrow || !from) return;
  event.preventDefault();
  const { rows } = event.currentTarget as HTMLTableElement;
  const row = (from.parentElement as HTMLTableRowElement).rowIndex;
  for (let far = 1; ; far++) {
    const cell = rows[row + far * arrow[0]]?.cells[from.cellIndex + far * arrow[1]];
    const button = cell?.querySelector('button');
    if (!cell || button) return button?.focus();
  }
}
