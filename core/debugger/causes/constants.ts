/** Whether a constant agrees with the policy. One that does is seldom the cause of anything. */
import { boostInTicks, quantaInTicks, type Policy } from '../../policy/policy';
import type { Line } from '../outline';

/** The sizes of tables and names. */
const SIZES = [16, 32, 64];
const PERIOD_WORD = /boost|period|interval|reset/i;
const SUBSCRIPT = /\[[^\]]*\]/g;

/** The line of a definition to show, and whether its number is odd. Null if it has no number. */
export function judgeConstant(
  name: string,
  definition: Line[],
  policy: Policy,
): { line: Line; isOdd: boolean } | null {
  const [first] = definition;
  if (!first) return null;
  const text = definition.map(({ code }) => code.replace(SUBSCRIPT, '')).join(' ');
  const value = new RegExp(`\\b${name}\\b\\s*=?\\s*(\\{|[^,;}]*)`).exec(text)?.[1] ?? '';
  if (value === '{') return judgeTable(first, definition, policy);
  const levels = policy.quantaMs.length;
  const periods = [boostInTicks(policy), policy.boostMs, policy.tickMs];
  const usual = PERIOD_WORD.test(name) ? periods : [...periods, 0, 1, levels - 1, levels, ...SIZES];
  const numbers = numbersIn(value);
  if (numbers.length === 0) return null;
  return { line: first, isOdd: numbers.some((it) => !usual.includes(it)) };
}

/** A table of several numbers is taken for the quanta. It may leave its first place unused. */
function judgeTable(
  first: Line,
  lines: Line[],
  policy: Policy,
): { line: Line; isOdd: boolean } | null {
  const entries = lines.flatMap((line) =>
    numbersIn(line.code.replace(SUBSCRIPT, '').replace(/-\s*\d+/g, ''))
      .filter((it) => it > 0)
      .map((number) => ({ line, number })),
  );
  if (entries.length < 2) return null;
  const isInMs = entries.every(({ number }) => number % policy.tickMs === 0);
  const quanta = isInMs ? policy.quantaMs : quantaInTicks(policy);
  const odd = entries.find(({ number }, level) => number !== quanta[level]);
  return { line: odd?.line ?? first, isOdd: odd !== undefined || entries.length < quanta.length };
}

function numbersIn(text: string): number[] {
  return (text.match(/\b\d+\b/g) ?? []).map(Number);
}
