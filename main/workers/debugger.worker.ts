/** Holds one run's replay between tasks. Ending the process gives its memory back. */
import { InputError } from '../../core/input-error';
import type { DebuggerTask, Rerun } from '../../core/protocol/debugger';
import { Debugger } from '../debugger/debugger';
import { serveTask } from './port';

let held: { rerun: Rerun; session: Debugger } | undefined;

/** A live run grows, and is the same run for as long as its start is. */
function continues({ spec, hash, tape }: Rerun, earlier: Rerun): boolean {
  const { acts, checks, hasTestProgram, slices } = earlier.tape;
  const laterActs = tape.acts.slice(acts.length);
  const start = [
    spec,
    hash,
    tape.hasTestProgram,
    tape.acts.slice(0, acts.length),
    tape.checks.slice(0, checks.length),
  ];
  return (
    tape.slices >= slices &&
    laterActs.every(({ slice }) => slice >= slices) &&
    JSON.stringify(start) ===
      JSON.stringify([earlier.spec, earlier.hash, hasTestProgram, acts, checks])
  );
}

serveTask<DebuggerTask, unknown, string>(async (job, report) => {
  if (job.task === 'ask') {
    const { rerun } = job;
    if (held && continues(rerun, held.rerun)) held.session.replay.extend(rerun.tape);
    else held = undefined;
    held = { rerun, session: held?.session ?? (await Debugger.open(rerun, report)) };
    return held.session.ask(job.question, job.options);
  }
  if (!held) throw new InputError('No run is open in the debugger.');
  const { session } = held;
  if (job.task === 'move') return session.move(job.move, job.options);
  if (job.task === 'source') return session.source(job.file);
  if (job.task === 'series') return session.series(job.cell);
  return session.branch(job.at, job.line, job.ticks, job.stopsJobs);
});
