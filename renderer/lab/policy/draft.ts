import { computed, effect, signal } from '@preact/signals';
import { InputError } from '../../../core/input-error';
import { draftOf, policyOf, type PolicyDraft } from '../../../core/lab/policy-draft';
import { samePolicy } from '../../../core/lab/presets';
import type { Policy } from '../../../core/policy/policy';
import { openPolicy, savePolicy } from '../../../core/protocol/lab';
import { call } from '../../gateway';
import { spec } from '../../state/machine';
import { announce } from '../../state/messages';
import { announceSaved, showSection } from '../actions';

export const draft = signal(draftOf(spec.peek().policy));

/** The draft as a policy, or the reason why it is none. */
export const drafted = computed((): { policy?: Policy; problem?: string } => {
  try {
    return { policy: policyOf(draft.value) };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
});

// The editor follows the machine's policy, unless it holds edits that would be lost.
let followed = spec.peek().policy;
effect(() => {
  const { policy } = drafted.peek();
  const untouched = policy !== undefined && samePolicy(policy, followed);
  followed = spec.value.policy;
  if (untouched) draft.value = draftOf(followed);
});

export function edit(changes: Partial<PolicyDraft>): void {
  draft.value = { ...draft.value, ...changes };
}

export async function savePolicyFile(): Promise<void> {
  announceSaved(await call(savePolicy, policyOf(draft.value)));
}

export async function openPolicyFile(path: string | null = null): Promise<void> {
  const file = await call(openPolicy, path);
  if (!file) return;
  draft.value = draftOf(file.content);
  showSection('Policy');
  announce(`${file.name} is in the editor. Apply it to put it in force.`);
}
