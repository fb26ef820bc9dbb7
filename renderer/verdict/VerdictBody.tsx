import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import type { ThoroughResult } from '../../core/check/thorough';
import type { Finding, RuleResult, Verdict } from '../../core/check/verdict';
import { queuesText } from '../../core/check/output/verdict-text';
import type { Policy } from '../../core/policy/policy';
import type { Recording } from '../../core/run/recording';
import { boot, spec } from '../state/machine';
import { attempt } from '../state/messages';
import { cursor, selection } from '../state/shown';
import { Badge, SIGNS } from './Badge';
import { showLog } from './logs';
import { thoroughResults } from './verdict';

interface Props {
  recording: Recording;
  verdict: Verdict;
}

export function VerdictBody({ recording, verdict }: Props): JSX.Element {
  const { finding, suggestion } = verdict;
  const isLog = recording.source.origin === 'log';
  const thorough = thoroughResults.get(recording);
  if (!isLog && recording.commands.length === 0 && !finding && !verdict.crashed) {
    return (
      <p class="muted">
        Nothing to judge yet. Run the handout’s test, or paste or drop a log from your own xv6.
      </p>
    );
  }
  return (
    <>
      <p role="status">
        <Badge verdict={verdict} /> {finding ? <b>The {finding.rule} rule</b> : verdict.summary}
        {(isLog || thorough) && <span class="muted"> ({isLog ? 'log' : 'thorough test'})</span>}
      </p>
      {finding && <FindingView finding={finding} recording={recording} />}
      {suggestion && (
        <p>
          {suggestion.message}{' '}
          <button onClick={() => attempt(() => judgeBy(suggestion.policy, recording))}>
            Judge by that policy
          </button>
        </p>
      )}
      <Rules rules={verdict.rules} />
      {thorough && <Trials result={thorough} />}
      <Sentences title="Readings seen" sentences={verdict.readings} />
      <Sentences title="Notes" sentences={verdict.notes} />
    </>
  );
}

function judgeBy(policy: Policy, { source, transcript, commands }: Recording): Promise<void> {
  if (source.origin === 'log')
    return showLog({ name: source.label, text: transcript.text }, policy);
  return boot({ ...spec.value, policy }, { lines: commands.map(({ line }) => line) });
}

function FindingView({
  finding,
  recording,
}: {
  finding: Finding;
  recording: Recording;
}): JSX.Element {
  const { at, line } = finding;
  const jump = (): void =>
    batch(() => {
      cursor.value = null;
      const lines = line === null ? [] : [line - 1];
      selection.value = { slice: recording.schedule.sliceUntil(at), lines, at };
    });
  return (
    <>
      <button class="finding" title="Show this in the console and the timeline" onClick={jump}>
        {finding.message}
      </button>
      <dl>
        <dt>Expected</dt>
        <dd>{finding.expected}</dd>
        <dt>Queues</dt>
        <dd>{queuesText(finding.queues)}</dd>
        <dt>Hint</dt>
        <dd>{finding.hint}</dd>
      </dl>
    </>
  );
}

function Rules({ rules }: { rules: RuleResult[] }): JSX.Element {
  return (
    <ul class="rules" aria-label="Rules">
      {rules.map(({ rule, status, statement }) => (
        <li key={rule} class={status.replace(' ', '-')} title={statement}>
          <span aria-hidden="true">{SIGNS[status]}</span> <b>{rule}</b> <small>{status}</small>
        </li>
      ))}
    </ul>
  );
}

function Trials({ result }: { result: ThoroughResult }): JSX.Element {
  const sentences = result.trials.map(({ title, verdict }) => {
    const fault = verdict.finding?.rule ?? (verdict.crashed ? 'crash' : null);
    return `${title}: ${fault ? `fault found (${fault})` : 'no fault'}.`;
  });
  return <Sentences title="Workloads run" sentences={sentences} />;
}

function Sentences({
  title,
  sentences,
}: {
  title: string;
  sentences: string[];
}): JSX.Element | null {
  if (sentences.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ul>
        {sentences.map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    </>
  );
}
