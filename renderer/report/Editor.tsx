import type { ComponentChildren, JSX } from 'preact';
import type { Draft } from '../../core/report/draft';
import { policyInWords } from '../../core/report/figures/policy-diagram';
import { partHeading, type Part } from '../../core/report/model';
import { useApp } from '../context';
import { CodeChoice } from './CodeChoice';
import { LineField, ProseField } from './fields';
import { Gallery } from './Gallery';
import { Members } from './Members';
import { RunChoice } from './RunChoice';

const IMPLEMENTATION_PROMPTS = [
  'What did you add to struct proc, and what holds each queue?',
  'How does scheduler() choose, and what happens at a timer interrupt?',
  'Where do demotion and the boost happen, and what did you have to decide?',
];
const DISCUSSION_PROMPTS = [
  'Which lines show a demotion, and which a boost?',
  'What is the lowest queue that was reached, and why that one?',
  'In what order did the jobs end? Is that what you expected?',
];

type TextKey = { [Key in keyof Draft]: string extends Draft[Key] ? Key : never }[keyof Draft];

export function Editor(): JSX.Element {
  const { draft, edit } = useApp().report;
  const bound = (key: TextKey): { value: string; onChange: (value: string) => void } => ({
    value: draft.value[key],
    onChange: (value) => edit({ [key]: value }),
  });
  return (
    <div class="report-editor">
      <div class="pane report-part report-row">
        <LineField label="Title" {...bound('title')} />
        <LineField label="Course or group" {...bound('course')} />
      </div>
      <Section part="implementation">
        <ProseField
          label="Description"
          prompts={IMPLEMENTATION_PROMPTS}
          {...bound('implementation')}
        />
        <DiagramPolicy />
      </Section>
      <Section part="code">
        <CodeChoice />
        <ProseField label="Notes on the code (optional)" {...bound('codeNotes')} />
      </Section>
      <Section part="results">
        <Gallery />
        <RunChoice />
        <ProseField label="Discussion" prompts={DISCUSSION_PROMPTS} {...bound('discussion')} />
      </Section>
      <Section part="contributions">
        <Members />
      </Section>
    </div>
  );
}

function DiagramPolicy(): JSX.Element {
  const { draft, edit } = useApp().report;
  const { policy, run } = draft.value;
  return (
    <div class="report-row">
      <p class="muted">A diagram of the policy follows your text. {policyInWords(policy)}</p>
      {run && policyInWords(run.policy) !== policyInWords(policy) && (
        <button onClick={() => edit({ policy: run.policy })}>Use the policy of Part 3</button>
      )}
    </div>
  );
}

function Section({ part, children }: { part: Part; children: ComponentChildren }): JSX.Element {
  return (
    <section
      id={`report-${part}`}
      class="pane report-part"
      aria-label={partHeading(part)}
      tabIndex={-1}
    >
      <h2>{partHeading(part)}</h2>
      {children}
    </section>
  );
}
