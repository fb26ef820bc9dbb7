export type Cell = string | number | null;

/** A spreadsheet runs a cell that starts with one of these as a formula. */
const FORMULA_START = /^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/;

/** Without it, Excel reads names in other scripts as Windows-1252. */
export const BYTE_ORDER_MARK = '\ufeff';
/** Excel spills a longer cell into the next row. */
const MAX_CELL_LENGTH = 32_000;

/** RFC 4180 text in which users' text stays text: a would-be formula gets a leading apostrophe. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => row.map(formatCell).join(',') + '\r\n').join('');
}

function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return cell === null ? '' : String(cell);
  const cut = cell.length > MAX_CELL_LENGTH ? `${cell.slice(0, MAX_CELL_LENGTH)}…` : cell;
  const text = FORMULA_START.test(cut) ? `'${cut}` : cut;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
