import type { Session } from '../run/session';

/** A branch is cut off after this many, which take some seconds. */
const MAX_INSTRUCTIONS = 3_000_000_000;
/** Ctrl+U */
const ERASE_LINE = '\x15';

/** Types the line, if any, and runs until the jobs have been over for a whole tick, or for `ticks`. */
export function runBranch(session: Session, line: string, ticks: number, stopsJobs: boolean): void {
  const { clock, machine } = session;
  const [lastTick, limit] = [clock.tick + ticks, machine.instructions + MAX_INSTRUCTIONS];
  const canGoOn = (): boolean => !session.failure && machine.instructions < limit;
  // A job may fork just as it is stopped, so they are stopped again at each tick.
  for (let stoppedAt = -1; stopsJobs && session.hasJobs && canGoOn() && clock.tick < lastTick;) {
    if (stoppedAt < clock.tick) session.stopJobs();
    stoppedAt = clock.tick;
    session.step();
  }
  if (line !== '') session.type(`${session.isMidLine ? ERASE_LINE : ''}${line}\n`);
  let lastBusyTick = clock.tick;
  while (canGoOn()) {
    if (!session.prompted || session.waitingInput > 0 || session.hasJobs) lastBusyTick = clock.tick;
    const end = Math.min(lastTick, lastBusyTick + 2);
    if (clock.tick > end || (clock.tick === end && !clock.handlingTick)) return;
    session.step();
  }
}
