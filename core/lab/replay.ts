import { jobsOf } from '../metrics/jobs';
import { measure } from '../metrics/metrics';
import { HANDOUT_TEST } from '../policy/policy';
import type { Recording } from '../run/recording';
import type { Script } from '../run/run-spec';
import { job, MAX_JOB_TICKS, MAX_JOBS, shellLine } from './workload';

/** A script that gives the bundled kernel the same work as a recording shows. */
export function scriptLike(run: Recording): Script {
  const commands = run.commands.filter(({ line }) => line.trim() !== '');
  const sized = commands.length <= 1 ? spinsOfEqualLength(run) : null;
  if (sized) return { lines: [sized] };
  if (commands.length === 0) return { lines: [HANDOUT_TEST] };
  const stopped = jobsOf(run).some(({ ended }) => ended === null);
  return {
    lines: commands.map(({ line }) => line),
    delays: commands.map(({ at }) => Math.max(0, Math.floor(at) - run.origin)),
    ...(stopped && { ticks: Math.max(1, Math.floor(run.schedule.end) - run.origin) }),
  };
}

/**
 * How long `spin 100000` lasts differs from one system to the next, so for another system's run
 * each job is sized to the ticks that it was charged there.
 */
function spinsOfEqualLength(run: Recording): string | null {
  if (run.source.evidence === 'events') return null;
  const { jobs } = measure(run);
  const fits = jobs.every(
    ({ name, charged }) => name === 'spin' && (charged ?? 0) <= MAX_JOB_TICKS,
  );
  if (!fits || jobs.length === 0 || jobs.length > MAX_JOBS) return null;
  return shellLine(
    jobs.map(({ charged }) => job('cpu', charged || 1)),
    run.policy,
  );
}
