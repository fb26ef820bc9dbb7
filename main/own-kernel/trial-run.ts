import type { Column } from '../../core/own-kernel/layout';
import { PrintedLines } from '../../core/own-kernel/printed-lines';
import { readColumn } from '../../core/own-kernel/process-table';
import type { Trial } from '../../core/own-kernel/queue-choice';
import type { Guest } from '../run/guest';
import type { Session } from '../run/session';
import { Typist } from '../run/typist';
import { memoryOf } from './guest-memory';
import type { ObserverSetup } from './own-observer';

export type Boot = (guest: Guest) => Promise<Session>;

/** A slow machine makes any `spin` last, and the trial short. */
const TRIAL_SLOWDOWN = 5;
const TRIAL = { lines: ['spin 20000000'], ticks: 36 };

/** Runs one `spin` in a machine of its own, and notes what the student's fields do at each tick. */
export async function runTrial(
  columns: Column[],
  setup: ObserverSetup,
  start: (setup: ObserverSetup) => Promise<Session>,
): Promise<Trial[]> {
  const trials: Trial[] = [];
  const session: Session = await start({
    ...setup,
    slowdown: TRIAL_SLOWDOWN,
    onTick({ current }) {
      if (current?.name !== 'spin') return;
      const memory = memoryOf(session.machine, setup.program.kernelBase);
      const values = columns.map((column) => readColumn(memory, column, current.slot));
      trials.push({ values, printed: null });
    },
  });
  const typist = new Typist(session, TRIAL);
  const lines = new PrintedLines(setup.policy);
  for (typist.advance(); !typist.done; typist.advance()) {
    session.step();
    for (const event of session.drain()) {
      const [line, trial] = [event.kind === 'console' && lines.add(event.text)[0], trials.at(-1)];
      if (line && trial) trial.printed = line.queue;
    }
  }
  return trials;
}
