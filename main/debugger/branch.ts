import type { Session } from '../run/session';

/** A branch is cut off after this many, which take some seconds. */
const MAX_INSTRUCTIONS = 3_000_000_000;
/** Ctrl+U */
const ERASE_LINE = '\x15';

/** Types the line, if any, and runs until the jobs have been over for a whole tick, or for `ticks`. */
export function runBranch(session: Session, line: string, ticks: number): void {
  const { clock, machine } = session;
  if (line !== '') session.type(`${session.isMidLine ? ERASE_LINE : ''}${line}\n`);
  const [lastTick, limit] = [clock.tick + ticks, machine.instructions + MAX_INSTRUCTIONS];
  let lastBusyTick = clock.tick;
  while (!session.failure && machine.instructions < limit) {
    if (!session.prompted || session.waitingInput > 0 || session.hasJobs) lastBusyTick = clock.tick;
    const end = Math.min(lastTick, lastBusyTick + 2);
    if (clock.tick > end || (clock.tick === end && !clock.handlingTick)) return;
    session.step();
  }
}
