import type { CodeSource, Draft } from '../../core/report/draft';
import type { ExportStep } from '../../core/report/exporting';
import { attachProof } from '../proof/attach';
import type { Order } from '../report/compose';
import { serveTask } from './port';

export type ReportTask =
  | { compose: Order }
  | { prove: Draft }
  | { attach: Parameters<typeof attachProof> }
  | { compare: CodeSource }
  | { revisionsOf: string };

// Each task has a process of its own, which loads only what that task needs.
serveTask<ReportTask, unknown, ExportStep>(async (task, onStep) => {
  if ('compose' in task) return (await import('../report/compose')).compose(task.compose, onStep);
  if ('prove' in task) return (await import('../report/prove')).prove(task.prove);
  if ('attach' in task) return attachProof(...task.attach);
  if ('compare' in task)
    return (await import('../report/project-code')).readProjectCode(task.compare);
  return (await import('../report/git/history')).listRevisions(task.revisionsOf);
});
