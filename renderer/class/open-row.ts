import { effect, untracked } from '@preact/signals';
import { citedTrial } from '../../core/check/thorough';
import type { CheckResult } from '../../core/marking/submission';
import { NO_SCRIPT } from '../model/machine';
import { HANDOUT_SCRIPT } from '../model/stage';
import type { Models } from '../models';

const CHANGED =
  'This is not what the table found: the files or the course’s policy have changed since. Check the class again.';

export function canOpen({ kind, verdict, page }: CheckResult): boolean {
  if (verdict.outcome === 'unreadable') return verdict.doesNotBuild === true;
  return kind === 'document' ? page !== undefined : kind !== 'empty';
}

/** Shows what a row of the Class table rests on. */
export async function openRow(models: Models, result: CheckResult): Promise<void> {
  const { files, marking, stage, navigation } = models;
  const { kind, name, path, base, builder, verdict } = result;
  if (verdict.doesNotBuild) return void (marking.unbuilt.value = result);
  if (kind === 'run') return files.openSubmittedRun(path, name);
  if (kind !== 'build') return files.openLog(path, name);
  const isCited = verdict.finding !== null || verdict.crashed;
  const subject = { kind: 'submission', name, path, base, builder } as const;
  const visited = stage.visit(subject, isCited ? NO_SCRIPT : HANDOUT_SCRIPT);
  if (result.hasCode) navigation.show('code');
  await visited;
  if (isCited) showCitedRun(models, result);
}

/** The test repeats itself exactly, so its runs are made again and need not be kept for a class. */
function showCitedRun({ machine, stage, tests, messages }: Models, result: CheckResult): void {
  const live = machine.run.peek();
  if (live?.origin.kind !== 'submission' || live.origin.path !== result.path) return;
  let isOver = false;
  const stop = effect(() => {
    const test = tests.current.value;
    const isWanted = stage.shown.value === live && !live.hasCommands.value;
    if (isOver || (isWanted && (!test || test.state === 'running'))) return;
    isOver = true;
    queueMicrotask(() => stop());
    if (!isWanted || test?.state !== 'done') return;
    const { finding } = test.verdict;
    const trial = citedTrial(test);
    untracked(() => {
      if (trial) stage.takeRun(tests.runOf(trial), finding);
      if (!trial || finding?.message !== result.verdict.finding?.message)
        messages.complain(CHANGED);
    });
  });
}
