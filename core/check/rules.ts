import { queueName, type Policy } from '../policy/policy';
import { RULES, type Breach, type Finding, type Rule, type RuleResult } from './verdict';

const HINTS: Record<Rule, string> = {
  queues: 'Check the bound in the demotion code: the last queue has nothing below it.',
  entry: 'Give a new process the top queue in allocproc(), and append it at the tail.',
  priority:
    'After every quantum, scheduler() must search again from the top queue. A loop that carries ' +
    'on through the process table, or stays in one queue, runs lower queues too early.',
  order:
    'Append at the tail and take from the head. Scanning the process table gives slot order, ' +
    'which is not the order of arrival in the queue.',
  runnable:
    'Test p->state == RUNNABLE before switching, and take a process out of its queue when it ' +
    'sleeps or exits.',
  quantum:
    'Look at the per-process counter: its starting value, > against >=, and whether the timer ' +
    'interrupt still calls yield() at every tick. Print the line at every tick, not at every switch.',
  demotion:
    'When the counter reaches zero, move the process down exactly one queue and load that ' +
    "queue's quantum. Check that this happens in one place only.",
  'round-robin':
    'When a quantum ends in the last queue, move the pointer on to the next process. A search ' +
    'that starts from the head each time always finds the same one.',
  boost:
    'Count the period in ticks, once for each timer interrupt. The boost must move every process, ' +
    'running and sleeping ones too, and give each a fresh quantum.',
};

/** What a rule demands under this policy. */
export function statementOf(rule: Rule, policy: Policy): string {
  const { quantaMs, boostMs } = policy;
  const [top, last] = [queueName(policy, 1), queueName(policy, quantaMs.length)];
  const statements: Record<Rule, string> = {
    queues:
      top === last
        ? `There is one queue, ${top}, with a quantum of ${quantaMs[0]} ms.`
        : `The queues are ${top} to ${last}, with quanta of ${quantaMs.join(', ')} ms.`,
    entry: `A new process joins the end of ${top}.`,
    priority: 'No process is picked while one waits in a higher queue.',
    order: 'Each queue is served from its front.',
    runnable: 'Only a runnable process gets the CPU.',
    quantum: 'A process keeps the CPU for its whole quantum, and no longer.',
    demotion: 'A process that uses up its quantum goes down one queue.',
    'round-robin': `The processes in ${last} take turns.`,
    boost:
      boostMs === null
        ? 'There is no boost: nothing moves up.'
        : `Every ${boostMs} ms, all processes go back to ${top}.`,
  };
  return statements[rule];
}

export function ruleResults(policy: Policy, shown: ReadonlySet<Rule>, broken?: Rule): RuleResult[] {
  return RULES.map((rule) => ({
    rule,
    status: rule === broken ? 'broken' : shown.has(rule) ? 'follows' : 'not shown',
    statement: statementOf(rule, policy),
  }));
}

/** The rules that must be seen at work before a kernel is said to follow the policy. */
export function essentialRules(policy: Policy): Rule[] {
  if (policy.quantaMs.length === 1) return ['quantum', 'round-robin'];
  const rules: Rule[] = ['priority', 'quantum', 'demotion'];
  return policy.boostMs === null ? rules : [...rules, 'boost'];
}

/** `where` replaces "Line 9" for something that no line shows. */
export function findingOf(breach: Breach, line: number, at: number, where?: string): Finding {
  const { rule, happened, expected, queues } = breach;
  const message = `${where ?? `Line ${line}`}: ${happened}`;
  return { rule, line, at, message, expected, queues, hint: HINTS[rule] };
}
