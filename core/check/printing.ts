import { numberOfLabel, type TickLine } from '../log/tick-line';
import type { Policy } from '../policy/policy';
import type { Printing } from './verdict';

export function exampleLine(policy: Policy): string {
  return `"Process spin 5 has consumed ${policy.tickMs} ms in ${policy.names[0]}"`;
}

export function printingOf(hasLines: boolean, remarks: string[]): Printing {
  return { status: !hasLines ? 'none' : remarks.length > 0 ? 'differs' : 'matches', remarks };
}

/** How tick lines differ from the handout's, as far as their text alone tells. */
export function remarksOnText(
  lines: readonly TickLine[],
  tickMs: number,
  policy: Policy,
): string[] {
  const remarks: string[] = [];
  if (tickMs !== policy.tickMs) {
    remarks.push(`Your lines call a tick ${tickMs} ms. The handout calls it ${policy.tickMs} ms.`);
  }
  const [top = ''] = policy.names;
  if (numberOfLabel(top) === 1 && lines.some(({ label }) => numberOfLabel(label) === 0)) {
    remarks.push(`Your lines count from Q0. The handout counts from ${top}.`);
  }
  return remarks;
}
