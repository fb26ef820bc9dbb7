/** The class folder that was checked last, and what was found in it. */
import { signal } from '@preact/signals';
import { resultsCsv, type CheckResult } from '../../core/check/output/results';
import { HANDOUT_TEST, type Policy } from '../../core/policy/policy';
import {
  cancelCheck,
  checkClass,
  chooseClassFolder,
  classProgress,
  saveClassCsv,
} from '../../core/protocol/check';
import { call, listen } from '../gateway';
import { onCommand } from '../state/commands';
import { boot, spec } from '../state/machine';
import { announce } from '../state/messages';
import { view } from '../state/view';
import { showLogAt } from '../verdict/logs';

export interface ClassCheck {
  folder: string;
  policy: Policy;
  state: 'checking' | 'done' | 'stopped';
  /** Null until the folder has been searched. */
  total: number | null;
  results: CheckResult[];
}

export const classCheck = signal<ClassCheck | null>(null);
let latest = 0;

export async function checkFolder(folder: string): Promise<void> {
  const { policy } = spec.value;
  const mine = ++latest;
  let finished = false;
  view.value = 'class';
  // The main process answers in order, so no result of an earlier check can follow this.
  await stopChecking();
  classCheck.value = { folder, policy, state: 'checking', total: null, results: [] };
  try {
    finished = await call(checkClass, { folder, policy });
  } finally {
    if (mine === latest) {
      classCheck.value = { ...classCheck.value, state: finished ? 'done' : 'stopped' };
    }
  }
}

export async function chooseFolder(): Promise<void> {
  const folder = await call(chooseClassFolder);
  if (folder !== null) await checkFolder(folder);
}

export function stopChecking(): Promise<void> {
  return call(cancelCheck, 'class');
}

/** A submission's path within the class folder. */
export function nameOf({ source }: CheckResult, { folder }: ClassCheck): string {
  return source.slice(folder.length).replace(/^[\\/]/, '') || source;
}

export async function exportCsv(check: ClassCheck): Promise<void> {
  const rows = check.results.map((result) => ({ ...result, source: nameOf(result, check) }));
  const path = await call(saveClassCsv, resultsCsv(rows));
  if (path !== null) announce(`Saved ${path}`);
}

export async function openSubmission({ source, kind }: CheckResult, policy: Policy): Promise<void> {
  if (kind === 'log') return showLogAt(source, policy);
  await boot({ policy, kernel: source }, { lines: [HANDOUT_TEST] });
  view.value = 'run';
}

listen(classProgress, ({ total, results }) => {
  const check = classCheck.value;
  if (check) classCheck.value = { ...check, total, results: [...check.results, ...results] };
});
onCommand('open-class', chooseFolder);
