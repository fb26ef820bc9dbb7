import { cleanLog } from '../log/clean';
import { readLog, type Log } from '../log/read-log';
import { ticksOf, type LogTicks } from '../log/ticks';
import type { Policy } from '../policy/policy';
import { count } from '../text/plural';
import { conclude, unjudged, type Evidence } from './conclude';
import { judgeTicks, type Judgement } from './solver/judge-ticks';
import { findingOf } from './rules';
import { suggestPolicy } from './solver/suggest';
import type { Verdict } from './verdict';

const ONE_CPU = 'Start xv6 with "make qemu CPUS=1", or run the kernel in MLFQ Lab.';
const DOUBTS = {
  'two-cpus': `Quanta overlap as they would on two CPUs, whose lines interleave. ${ONE_CPU}`,
  ambiguous: 'The log allows too many readings to search. Try a shorter one, with fewer jobs.',
};
const LINES_LISTED = 10;

/** Judges a console log, as a person has saved or pasted it. */
export function checkLog(text: string, policy: Policy): Verdict {
  const log = readLog(cleanLog(text));
  const verdict = log.records.length === 0 ? noLines(log, policy) : judgeLog(log, policy);
  if (log.panic === null) return verdict;
  return withCrash(verdict, `The kernel panicked at line ${log.panic}.`);
}

/** A crash outweighs any good behaviour before it, but not a broken rule. */
export function withCrash(verdict: Verdict, message: string): Verdict {
  if (verdict.finding) return { ...verdict, crashed: true, notes: [message, ...verdict.notes] };
  return { ...verdict, crashed: true, outcome: 'inconclusive', summary: message };
}

function noLines(log: Log, policy: Policy): Verdict {
  const example = `"Process spin 5 has consumed ${policy.tickMs} ms in ${policy.names[0]}"`;
  const summary = `There is no tick line, such as ${example}.`;
  return { ...unjudged(policy, 'unreadable', summary), notes: damageNotes(log.damaged) };
}

function judgeLog(log: Log, policy: Policy): Verdict {
  const read = ticksOf(log, policy);
  const notes = [...damageNotes(read.damaged), ...read.notes];
  if (log.secondCpu !== null) {
    const summary = `Line ${log.secondCpu} shows a second CPU, and two CPUs' lines interleave.`;
    return { ...unjudged(policy, 'inconclusive', `${summary} ${ONE_CPU}`), notes };
  }
  if (read.foreign) {
    const suggestion = suggestPolicy(log, read, policy);
    return { ...unjudged(policy, 'inconclusive', mismatch(read, policy)), notes, suggestion };
  }
  const judgement = judgeTicks(log, read, policy);
  notes.push(...runNotes(judgement, read));
  if (judgement.doubt && !judgement.fault) {
    return { ...unjudged(policy, 'inconclusive', DOUBTS[judgement.doubt]), notes };
  }
  const verdict = conclude(policy, evidenceOf(judgement, read));
  return { ...verdict, notes, suggestion: judgement.fault && suggestPolicy(log, read, policy) };
}

function evidenceOf(judgement: Judgement, { ticks }: LogTicks): Evidence {
  const { shown, readings, fault } = judgement;
  if (!fault) return { shown, readings, finding: null };
  const line = ticks[fault.tick]?.line ?? 0;
  return { shown, readings, finding: findingOf(fault.breach(), line, fault.tick + 1) };
}

function mismatch({ dialect, labels }: LogTicks, policy: Policy): string {
  const difference =
    dialect.tickMs === policy.tickMs
      ? `its queues are ${labels.slice(0, 8).join(', ')}, not ${policy.names.join(', ')}`
      : `its tick is ${dialect.tickMs} ms, not ${policy.tickMs} ms`;
  return `The log was made under another policy: ${difference}.`;
}

function damageNotes(lines: number[]): string[] {
  if (lines.length === 0) return [];
  return [
    `${count(lines.length, 'tick line')} could not be read (${listLines(lines)}). ` +
      'Nothing was assumed about what happened there.',
  ];
}

function runNotes({ runStarts }: Judgement, { ticks }: LogTicks): string[] {
  if (runStarts.length < 2) return [];
  const lines = runStarts.map((start) => ticks[start]?.line ?? 0);
  return [`The log was judged in ${lines.length} separate parts, from ${listLines(lines)}.`];
}

function listLines(lines: number[]): string {
  const more = lines.length > LINES_LISTED ? ' and more' : '';
  return `${lines.length > 1 ? 'lines' : 'line'} ${lines.slice(0, LINES_LISTED).join(', ')}${more}`;
}
