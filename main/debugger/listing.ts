/**
 * xv6's Makefile leaves `kernel.asm`, the output of `objdump -S`. Above an instruction it quotes that
 * instruction's line, and a few before it, as they were when the kernel was linked. It names no file
 * and no line number: those come from the kernel's own line tables.
 */
import type { Line } from '../../core/debug-info/line-table';
import type { Program } from '../../core/own-kernel/program';

/** Lines of source, the last of which is that of the instruction at `address`. */
export interface Quotation {
  address: number;
  lines: string[];
}

const INSTRUCTION = /^ *([\da-f]{6,8}):\t((?:[\da-f]{2} )+)/;
/** A function's label, or the mark for zeros that were left out. */
const NOT_SOURCE = /^([\da-f]{8} <.*>:|\t\.\.\.)$/;

/** With the spaces at their ends removed, as a checkout may have changed those. */
export function linesOf(text: Buffer): string[] {
  return text
    .toString('latin1')
    .replace(/(\r\n|\r|\n)$/, '')
    .split(/\r\n|\r|\n/)
    .map((line) => line.trimEnd());
}

/** Null if the listing shows other code than this kernel's. */
export function quotationsIn(listing: Buffer, program: Program): Quotation[] | null {
  const quotations: Quotation[] = [];
  let lines: string[] = [];
  for (const line of linesOf(listing)) {
    const [, place, code] = INSTRUCTION.exec(`${line} `) ?? [];
    if (place && code) {
      const address = parseInt(place, 16);
      if (!holds(program, address, Buffer.from(code.replaceAll(' ', ''), 'hex'))) return null;
      if (lines.length > 0) quotations.push({ address, lines });
    }
    if (place || NOT_SOURCE.test(line)) lines = [];
    else lines.push(line);
  }
  return quotations;
}

/**
 * For each file that is quoted, whether every quotation agrees with it. `rowsAt` has the lines that
 * start at an address, of which objdump chose one, usually the last. It stops at a file's end.
 */
export function agreementWith(
  quotations: Quotation[],
  rowsAt: Map<number, Line[]>,
  texts: Map<string, string[]>,
): Map<string, boolean> {
  const agreement = new Map<string, boolean>();
  for (const { address, lines } of quotations) {
    const rows = rowsAt.get(address) ?? [];
    const quoted = rows.findLast(({ file, line }) => {
      const text = texts.get(file) ?? [];
      const end = Math.min(line, text.length);
      return lines.every((it, index) => text[end - lines.length + index] === it);
    });
    const file = (quoted ?? rows.at(-1))?.file;
    if (file !== undefined) agreement.set(file, !!quoted && agreement.get(file) !== false);
  }
  return agreement;
}

function holds({ bytes, elf }: Program, address: number, code: Buffer): boolean {
  return elf.segments.some(({ address: start, offset, fileSize }) => {
    const at = address - start;
    const isInside = at >= 0 && at + code.length <= fileSize;
    return isInside && code.equals(bytes.subarray(offset + at, offset + at + code.length));
  });
}
