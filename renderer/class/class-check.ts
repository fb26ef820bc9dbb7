import { signal } from '@preact/signals';
import { resultsCsv, type CheckResult } from '../../core/check/output/results';
import type { Policy } from '../../core/policy/policy';
import {
  checkClass,
  chooseClassFolder,
  classProgress,
  saveClassCsv,
  stopClassCheck,
} from '../../core/protocol/check';
import type { Gateway } from '../gateway';
import type { Desktop } from '../model/desktop';
import type { Messages } from '../model/messages';
import type { Navigation } from '../model/navigation';

export interface ClassCheck {
  folder: string;
  /** The course's policy when the check began. */
  policy: Policy;
  state: 'checking' | 'done' | 'stopped';
  /** Null until the folder has been searched. */
  total: number | null;
  results: CheckResult[];
}

export type ClassColumn = 'Submission' | 'Verdict' | 'Rule';

/** The class folder that was checked last, and what was found in it. */
export class Marking {
  readonly check = signal<ClassCheck | null>(null);
  readonly sortedBy = signal<ClassColumn>('Submission');
  private latest = 0;

  constructor(
    private readonly gateway: Gateway,
    private readonly messages: Messages,
    private readonly navigation: Navigation,
    private readonly desktop: Desktop,
  ) {
    gateway.listen(classProgress, ({ total, results }) => {
      const check = this.check.value;
      if (check) this.check.value = { ...check, total, results: [...check.results, ...results] };
    });
  }

  async checkFolder(folder: string): Promise<void> {
    const mine = ++this.latest;
    // The main process answers in order, so no result of an earlier check can follow this.
    await this.stop();
    if (mine !== this.latest) return;
    const policy = this.desktop.coursePolicy.peek();
    this.check.value = { folder, policy, state: 'checking', total: null, results: [] };
    let finished = false;
    try {
      finished = await this.gateway.call(checkClass, { folder, policy });
    } finally {
      const state = finished ? 'done' : 'stopped';
      if (mine === this.latest) this.check.value = { ...this.check.value, state };
    }
  }

  async chooseFolder(): Promise<void> {
    const turnTo = this.navigation.later();
    const folder = await this.gateway.call(chooseClassFolder);
    if (folder === null) return;
    turnTo('class');
    await this.checkFolder(folder);
  }

  stop(): Promise<void> {
    return this.gateway.call(stopClassCheck);
  }

  async exportCsv(check: ClassCheck): Promise<void> {
    const rows = check.results.map((result) => ({ ...result, source: nameOf(result, check) }));
    const path = await this.gateway.call(saveClassCsv, resultsCsv(rows));
    if (path !== null) this.messages.announce(`Saved ${path}`);
  }
}

/** A submission's path within the class folder. */
export function nameOf({ source }: CheckResult, { folder }: ClassCheck): string {
  return source.slice(folder.length).replace(/^[\\/]/, '') || source;
}
