import type { Policy } from '../../policy/policy';
import { printableOnly } from '../../text/terminal';
import { standingOf, type CheckResult } from './results';
import type { QueueContents, RuleStatus, Verdict } from '../verdict';

const LABEL_WIDTH = 12;

/** The one line that a list of submissions gives to each. */
export function headline({ source, verdict }: CheckResult): string {
  const rule = verdict.finding ? ` (${verdict.finding.rule})` : '';
  return oneLine(`${source}: ${standingOf(verdict)}${rule}. ${verdict.summary}`);
}

/** The indented lines under a headline. Briefly, only what calls for action. */
export function details(verdict: Verdict, briefly: boolean): string[] {
  const { finding, suggestion } = verdict;
  const rules = (wanted: RuleStatus): string =>
    verdict.rules.flatMap(({ rule, status }) => (status === wanted ? rule : [])).join(', ');
  const judged = rules('follows') !== '' || finding !== null;
  const explanation = [
    ['Expected', finding?.expected],
    ['Queues', finding && queuesText(finding.queues)],
    ['Hint', finding?.hint],
    [finding ? 'Until then' : 'Follows', rules('follows')],
    ['Not shown', judged && rules('not shown')],
    ...verdict.readings.map((reading) => ['Reading', reading]),
  ];
  const cautions = [
    ...verdict.notes.map((note) => ['Note', note]),
    ['Policy', suggestion?.message],
    ['', !briefly && suggestion && `For --policy FILE: ${policyJson(suggestion.policy)}`],
  ];
  return [...(briefly ? [] : explanation), ...cautions]
    .filter(([, text]) => text)
    .map(([label, text]) => oneLine(`  ${String(label).padEnd(LABEL_WIDTH)}${text}`));
}

/** "Q2: 7, 9; Q3: 5" */
export function queuesText(queues: readonly QueueContents[]): string {
  const filled = queues.filter(({ pids }) => pids.length > 0);
  return filled.map(({ name, pids }) => `${name}: ${pids.join(', ')}`).join('; ') || 'all empty';
}

function policyJson({ tickMs, quantaMs, boostMs, names }: Policy): string {
  return JSON.stringify({ tickMs, quantaMs, boostMs, names });
}

/** File names come from students, and must not drive the terminal or fake a line. */
function oneLine(text: string): string {
  return printableOnly(text).replace(/[\n\b]/g, ' ');
}
