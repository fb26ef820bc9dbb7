import { IDLE_PID, type RunEvent } from '../../core/run/events';
import type { Session } from './session';

/** Is given each slice's events, and says when a step has gone far enough. */
export type StepGoal = (events: RunEvent[]) => boolean;

export function nextTick(session: Session): StepGoal {
  const { clock } = session;
  const goal = clock.tick + 1;
  return () => clock.tick >= goal && !clock.handlingTick;
}

/** Until the CPU is given anew: to another process, or to the same one for a new quantum. */
export function nextDecision(session: Session): StepGoal {
  const tickPassed = nextTick(session);
  let holder = session.queues.running;
  let decided = false;
  return (events) => {
    for (const event of events) {
      if (event.kind === 'queue' && event.pid === holder) holder = IDLE_PID;
      if (event.kind === 'run' && event.pid !== IDLE_PID && event.pid !== holder) decided = true;
    }
    return decided || (tickPassed(events) && (!session.hasJobs || isAloneUnreported(session)));
  };
}

/** A kernel that reports nothing shows no end of a quantum while one process has the CPU to itself. */
function isAloneUnreported({ guest, queues }: Session): boolean {
  const ready = queues.processes.filter(({ asleep }) => !asleep);
  return guest.source.evidence !== 'events' && ready.length === 1;
}
