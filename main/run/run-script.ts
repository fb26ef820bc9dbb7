import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { RunEvent } from '../../core/run/events';
import { Recording } from '../../core/run/recording';
import type { RunSpec, Script } from '../../core/run/run-spec';
import { Session } from './session';
import { Typist } from './typist';

const BATCH_MS = 50;

/** Plays a script at full speed, and gives its events in batches. */
export async function* play(session: Session, script: Script): AsyncGenerator<RunEvent[]> {
  const typist = new Typist(session, script);
  let batchStart = performance.now();
  for (typist.advance(); !typist.done; typist.advance()) {
    session.step();
    if (performance.now() - batchStart < BATCH_MS) continue;
    yield session.drain();
    await yieldToEventLoop();
    batchStart = performance.now();
  }
  yield session.drain();
}

/**
 * Boots a machine in this process and records a script. A crash or hang of the guest is the
 * recording's `failure`. Give `script.ticks` unless the jobs are known to end.
 */
export async function runScript(spec: RunSpec, script: Script): Promise<Recording> {
  const session = await Session.start(spec);
  const batches: RunEvent[][] = [];
  for await (const events of play(session, script)) batches.push(events);
  return new Recording(session.guest.source, spec.policy, batches.flat());
}
