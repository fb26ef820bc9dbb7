import type { Building, Submission } from '../../core/marking/submission';
import type { Policy } from '../../core/policy/policy';
import type { RunSpec } from '../../core/run/run-spec';
import { serveTask } from './port';

export type CheckTask =
  | { task: 'find'; path: string; building: Building; scratch: string; except: string[] }
  | { task: 'check'; submission: Submission; policy: Policy }
  | { task: 'thorough'; spec: RunSpec };

/** The progress of `find`. */
export interface Opening {
  opened: number;
  total: number;
}

// Each task loads only its own part: logs are checked without the emulator.
serveTask<CheckTask, unknown, string | Opening>(async (job, report) => {
  if (job.task === 'thorough')
    return (await import('../check/check-build')).checkBuild(job.spec, report);
  if (job.task === 'check')
    return (await import('../marking/check-submission')).checkSubmission(
      job.submission,
      job.policy,
    );
  const { gatherSubmissions } = await import('../marking/gather');
  const { path, building, scratch, except } = job;
  const onEntry = (opened: number, total: number): void => report({ opened, total });
  return gatherSubmissions([path], { building, scratch: () => scratch, except, onEntry });
});
