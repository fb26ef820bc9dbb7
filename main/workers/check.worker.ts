import type { CheckResult, Submission } from '../../core/check/output/results';
import type { Policy } from '../../core/policy/policy';
import type { RunSpec } from '../../core/run/run-spec';
import { checkSubmission } from '../check/check-submission';
import { findSubmissions } from '../check/submissions';
import { testThoroughly } from '../check/thorough-test';
import { serveTask } from './port';

export type CheckTask =
  | { task: 'find'; folder: string }
  | { task: 'check'; submissions: Submission[]; policy: Policy }
  | { task: 'thorough'; spec: RunSpec };

serveTask<CheckTask, unknown, CheckResult | string>(async (job, report) => {
  if (job.task === 'find') return findSubmissions(job.folder);
  if (job.task === 'thorough') return testThoroughly(job.spec, report);
  for (const submission of job.submissions) report(await checkSubmission(submission, job.policy));
  return null;
});
