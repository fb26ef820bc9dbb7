import { JOB_NAME } from '../../core/evidence/steps';
import { notice } from '../../core/own-kernel/notices';
import { boostInTicks, HANDOUT_TEST, type Policy } from '../../core/policy/policy';
import { Recording } from '../../core/run/recording';
import type { Session } from './session';
import { playAtOnce } from './typist';

const FIRST_JOB = `${JOB_NAME} 100000`;
/** Ten ticks are charged, and the job ends within the eleventh. */
const TICKS_FOR_FIRST_JOB = 10.5;
/** About 1,000 million instructions. A longer `spin` then simply takes more ticks. */
const MAX_SLICES_MEASURED = 10_000;
const USER_SLICES_WITHOUT_SPIN = 20;
/** With a longer period, a boost seldom falls among the first lines. */
export const LONGEST_BEAT = 100;

/**
 * Boots a user's kernel to its prompt, and sizes the machine so that the handout's test looks like
 * the handout. It tries their `spin` first, and then winds the machine back.
 */
export function fitMachine(session: Session, policy: Policy): void {
  const { machine } = session;
  playAtOnce(session, { lines: [] });
  machine.userSlicesPerTick = USER_SLICES_WITHOUT_SPIN;
  if (session.failure || !session.guest.hasSpin) return;
  const atPrompt = session.snapshot();
  const disk = Buffer.from(machine.disk);

  const slices = measureSpin(session);
  const warm = disk.equals(machine.disk) ? diskCacheOf(session) : undefined;
  const rewind = (): void => {
    atPrompt();
    if (warm) machine.write(warm.address, warm.bytes);
  };
  const perTick = Math.max(1, Math.round(slices / TICKS_FOR_FIRST_JOB));
  rewind();
  const period = boostInTicks(policy) ?? Infinity;
  machine.userSlicesPerTick = Math.min(perTick, 2);
  const boost = period <= LONGEST_BEAT ? firstBoost(session, policy, period) : undefined;
  rewind();

  machine.userSlicesPerTick = perTick;
  if (boost !== undefined) session.beat = { period, phase: boost % period };
  const start = boost === undefined ? '' : ', and Enter goes in just after a boost';
  const message = `The machine is fitted to your spin: programs run at a speed at which "${FIRST_JOB}" lasts about ten ticks, the kernel runs much faster${start}.`;
  if (slices >= TICKS_FOR_FIRST_JOB / 2) session.emit(notice('fitted', message));
}

/**
 * xv6's cache of disk blocks, if no block is in use. With `spin` in it `exec` does not sleep, and
 * each sleep would cost a job a queue in a kernel that counts switches.
 */
function diskCacheOf(session: Session): { address: number; bytes: Uint8Array } | undefined {
  const { program } = session.guest;
  const cache = program?.symbols.get('bcache');
  if (!program || !cache || session.failure || session.hasJobs) return undefined;
  const address = cache.address - program.kernelBase;
  return { address, bytes: session.machine.memory.slice(address, address + cache.size) };
}

function measureSpin(session: Session): number {
  const { machine } = session;
  const start = machine.userSlices;
  machine.userSlicesPerTick = Infinity;
  const isLong = (): boolean => machine.userSlices - start >= MAX_SLICES_MEASURED;
  playAtOnce(session, { lines: [FIRST_JOB], ticks: 30 }, isLong);
  return machine.userSlices - start;
}

/** Most boost clocks start with the machine, so the rehearsal starts on such a beat. */
function firstBoost(session: Session, policy: Policy, period: number): number | undefined {
  session.beat = { period, phase: 0 };
  playAtOnce(session, { lines: [HANDOUT_TEST], ticks: 2 * period + 4 });
  const { schedule, origin } = new Recording(session.guest.source, policy, session.drain());
  return schedule.boosts.map(Math.floor).find((tick) => tick > origin);
}
