import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import {
  allFindings,
  type Finding,
  type Printing,
  type RuleResult,
  type Verdict,
} from '../../core/check/verdict';
import { queuesText } from '../../core/check/output/verdict-text';
import type { Policy } from '../../core/policy/policy';
import type { Recording } from '../../core/run/recording';
import { inWords } from '../../core/text/plural';
import { reboot } from '../state/machine';
import { attempt } from '../state/messages';
import { selection, showRecording, live } from '../state/shown';
import { Badge, SIGNS } from './Badge';
import { showLog } from './logs';
import { thoroughResults, type TestedBuild } from './verdict';

interface Props {
  recording: Recording;
  verdict: Verdict;
}

export function VerdictBody({ recording, verdict }: Props): JSX.Element {
  const { finding, suggestion } = verdict;
  const isLog = recording.source.origin === 'log';
  const thorough = thoroughResults.get(recording);
  const findings = allFindings(verdict);
  const broken = [...new Set(findings.map(({ rule }) => rule))];
  const runOf = ({ workload }: Finding): Recording =>
    thorough?.runs.find(({ title }) => title === workload)?.recording ?? recording;
  const explained = findings.find((it) => runOf(it) === recording) ?? finding;
  const isPartial =
    !isLog &&
    !thorough &&
    verdict.outcome === 'follows' &&
    verdict.rules.some(({ status }) => status === 'not shown');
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
        <Badge verdict={verdict} />{' '}
        {finding ? (
          <b>
            The {inWords(broken)} rule{broken.length > 1 && 's'}
          </b>
        ) : (
          verdict.summary
        )}
        {isPartial && recording === live.value && ' “Test thoroughly” tries the others.'}
        {(isLog || thorough) && <span class="muted"> ({isLog ? 'log' : 'thorough test'})</span>}
      </p>
      {findings.map((it) => (
        <FindingView
          key={it.workload}
          finding={it}
          recording={runOf(it)}
          isOpen={it === explained}
        />
      ))}
      {suggestion && (
        <p>
          {suggestion.message}{' '}
          <button onClick={() => attempt(() => judgeBy(suggestion.policy, recording))}>
            Judge by that policy
          </button>
        </p>
      )}
      <Rules rules={verdict.rules} />
      <PrintingView printing={verdict.printing} />
      <Sentences title="Notes" sentences={verdict.notes} />
      {thorough && <Workloads test={thorough} shown={recording} />}
      <Sentences title="Choices that the handout allows" sentences={verdict.readings} />
    </>
  );
}

function judgeBy(policy: Policy, { source, transcript, commands }: Recording): Promise<void> {
  if (source.origin === 'log')
    return showLog({ name: source.label, text: transcript.text }, policy);
  return reboot({ policy }, { lines: commands.map(({ line }) => line) });
}

interface FindingProps {
  finding: Finding;
  /** The run that shows it. */
  recording: Recording;
  isOpen: boolean;
}

function FindingView({ finding, recording, isOpen }: FindingProps): JSX.Element {
  const { at, line, workload } = finding;
  const jump = (): void =>
    batch(() => {
      showRecording(recording === live.value ? null : recording);
      const lines = line === null ? [] : [line - 1];
      const { schedule } = recording;
      selection.value = { slice: schedule.sliceUntil(at) ?? schedule.sliceFrom(at), lines, at };
    });
  return (
    <>
      <button class="finding" title="Show this in the console and the timeline" onClick={jump}>
        {workload && (
          <b>
            {workload} ({finding.rule}).{' '}
          </b>
        )}
        {finding.message}
      </button>
      {isOpen && (
        <dl>
          <dt>Expected</dt>
          <dd>{finding.expected}</dd>
          <dt>By the rules</dt>
          <dd>{queuesText(finding.queues)}</dd>
          <dt>Hint</dt>
          <dd>{finding.hint}</dd>
        </dl>
      )}
    </>
  );
}

function PrintingView({ printing: { status, remarks } }: { printing: Printing }): JSX.Element {
  const sentences = status === 'matches' ? ['The lines are as the handout asks.'] : remarks;
  return <Sentences title="Printed lines" sentences={sentences} />;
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

function Workloads({ test, shown }: { test: TestedBuild; shown: Recording }): JSX.Element {
  return (
    <>
      <h3>Workloads run</h3>
      <ul>
        {test.runs.map(({ title, verdict, recording }) => {
          const fault = verdict.finding?.rule ?? (verdict.crashed ? 'crash' : null);
          return (
            <li key={title}>
              <button
                class="quiet workload"
                aria-current={recording === shown}
                onClick={() => showRecording(recording)}
              >
                {title}: {fault ? `fault found (${fault})` : 'no fault'}
              </button>
            </li>
          );
        })}
      </ul>
    </>
  );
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
