import { computed, signal, type ReadonlySignal, type Signal } from '@preact/signals';
import { samePolicy } from '../../core/lab/presets';
import type { Policy } from '../../core/policy/policy';
import {
  saveSettings,
  saveWorkspace,
  type Desktop as Description,
} from '../../core/protocol/desktop';
import type { Settings } from '../../core/settings';
import type { Workspace } from '../../core/workspace';
import type { Gateway } from '../gateway';
import type { Messages } from './messages';

/** Who the user is, and all that is kept for them between starts. Each change is saved at once. */
export class Desktop {
  readonly username: string;
  readonly screenReader: boolean;
  readonly settings: Signal<Settings>;
  readonly workspace: Signal<Workspace>;
  readonly coursePolicy: ReadonlySignal<Policy> = computed(() => this.workspace.value.coursePolicy);

  constructor(
    private readonly gateway: Gateway,
    private readonly messages: Messages,
    { username, screenReader, settings, workspace, problems }: Description,
  ) {
    this.username = username;
    this.screenReader = screenReader;
    this.settings = signal(settings);
    this.workspace = signal(workspace);
    if (problems.length > 0) messages.complain(problems.join(' '));
  }

  isCoursePolicy(policy: Policy): boolean {
    return samePolicy(policy, this.coursePolicy.value);
  }

  changeSettings(changes: Partial<Settings>): void {
    const settings = (this.settings.value = { ...this.settings.peek(), ...changes });
    void this.messages.inBackground(() => this.gateway.call(saveSettings, settings));
  }

  togglePresentation(): void {
    this.changeSettings({ presentation: !this.settings.peek().presentation });
  }

  remember(changes: Partial<Workspace>): void {
    this.workspace.value = { ...this.workspace.peek(), ...changes };
    void this.messages.inBackground(() => this.gateway.call(saveWorkspace, changes));
  }
}
