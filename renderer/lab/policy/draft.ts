import { computed, signal, type Signal } from '@preact/signals';
import { InputError } from '../../../core/input-error';
import { draftOf, policyOf, type PolicyDraft } from '../../../core/lab/policy-draft';
import { samePolicyFile } from '../../../core/lab/presets';
import type { Policy } from '../../../core/policy/policy';
import { savePolicy, type Opened } from '../../../core/protocol/lab';
import type { Gateway } from '../../gateway';
import type { Desktop } from '../../model/desktop';
import type { Messages } from '../../model/messages';

/** The policy in the editor. It changes nothing until the user sets it or tries it. */
export class EditedPolicy {
  readonly draft: Signal<PolicyDraft>;

  /** The draft as a policy, or the reason why it is none. */
  readonly drafted = computed((): { policy?: Policy; problem?: string } => {
    try {
      return { policy: policyOf(this.draft.value) };
    } catch (error) {
      if (error instanceof InputError) return { problem: error.message };
      throw error;
    }
  });

  constructor(
    private readonly gateway: Gateway,
    private readonly messages: Messages,
    private readonly desktop: Desktop,
  ) {
    this.draft = signal(draftOf(desktop.coursePolicy.peek()));
  }

  readonly edit = (changes: Partial<PolicyDraft>): void => {
    this.draft.value = { ...this.draft.value, ...changes };
  };

  load(policy: Policy): void {
    this.draft.value = draftOf(policy);
  }

  /** A preset is a way to schedule, and says nothing about marks or what the window shows. */
  loadPreset(policy: Policy): void {
    const { hideSource, points } = this.draft.peek();
    this.draft.value = { ...draftOf(policy), hideSource, points };
  }

  loadFile({ name, content }: Opened<Policy>): void {
    this.load(content);
    this.messages.announceWhile(
      () => !samePolicyFile(content, this.desktop.coursePolicy.value),
      `${name} is in the editor. Nothing is judged by it until you set it as the course’s policy.`,
    );
  }

  async save(): Promise<void> {
    this.messages.announceSaved(await this.gateway.call(savePolicy, policyOf(this.draft.value)));
  }
}
