import type { JSX } from 'preact';
import { logRecording } from '../../../core/check/solver/log-recording';
import { draftOf } from '../../../core/lab/policy-draft';
import { PRESETS, samePolicy } from '../../../core/lab/presets';
import type { Policy } from '../../../core/policy/policy';
import { Pane } from '../../shell/Pane';
import { afterChanges } from '../../state/changes';
import { spec } from '../../state/machine';
import { attempt } from '../../state/messages';
import { opened, showRecording } from '../../state/shown';
import { watch } from '../actions';
import { Scroller } from '../Scroller';
import { draft, drafted, openPolicyFile, savePolicyFile } from './draft';
import { Implications } from './Implications';
import './policy.css';
import { QueueFields } from './QueueFields';
import { SettingFields } from './SettingFields';

export function PolicyEditor(): JSX.Element {
  const { policy, problem } = drafted.value;
  const withPolicy = (action: (valid: Policy) => Promise<void>) => () =>
    policy && attempt(() => action(policy));
  const ownKernel = spec.value.kernel !== undefined;
  return (
    <div class="lab-columns policy-editor">
      <Pane name="Policy editor" tools={<State policy={policy} />}>
        <Scroller label="Policy settings">
          <div class="lab-actions" role="group" aria-label="Presets">
            {PRESETS.map((preset) => (
              <button
                key={preset.name}
                title={preset.summary}
                aria-pressed={policy !== undefined && samePolicy(policy, preset.policy)}
                onClick={() => (draft.value = draftOf(preset.policy))}
              >
                {preset.name}
              </button>
            ))}
          </div>
          <QueueFields />
          <SettingFields />
          {ownKernel && (
            <p class="muted">
              Your own kernel’s numbers are in its code. For it, this policy only sets the rules
              that it is checked against.
            </p>
          )}
        </Scroller>
        <div class="lab-actions">
          {problem && (
            <p class="lab-problem" role="alert">
              {problem}
            </p>
          )}
          <button class="primary" disabled={!policy} onClick={withPolicy(apply)}>
            Apply and reboot
          </button>
          {ownKernel && (
            <button disabled={!policy} onClick={withPolicy((valid) => watch({ policy: valid }))}>
              Apply to the bundled kernel
            </button>
          )}
          <button onClick={() => attempt(openPolicyFile)}>Open policy…</button>
          <button disabled={!policy} onClick={() => attempt(savePolicyFile)}>
            Save policy…
          </button>
        </div>
      </Pane>
      <Implications policy={policy} />
    </div>
  );
}

/** A log that is open stays open, read by the new policy: a pasted one exists nowhere else. */
async function apply(policy: Policy): Promise<void> {
  const log = opened.value?.source.origin === 'log' ? opened.value : null;
  await afterChanges(() => watch({ ...spec.value, policy }));
  if (!log) return;
  showRecording(logRecording(log.transcript.text, policy, log.source.label, log.source.hash));
}

function State({ policy }: { policy: Policy | undefined }): JSX.Element {
  const inForce = policy !== undefined && samePolicy(policy, spec.value.policy);
  return (
    <span class={`policy-state ${inForce ? 'in-force' : ''}`} role="status">
      {inForce ? 'In force' : 'Not applied yet'}
    </span>
  );
}
