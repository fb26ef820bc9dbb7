import { InputError } from '../../core/input-error';
import { IDLE_PID, type RunEvent } from '../../core/run/events';
import type { Tape } from '../../core/run/tape';
import type { SliceDriver } from '../machine/machine';
import type { Session } from '../run/session';
import { SliceLog, type SlicePlan } from './slice-log';
import { SnapshotShelf } from './snapshot-shelf';
import type { WatchedMemory } from './watched-memory';

/** How far into a run one can look. A slice is about 100,000 instructions, or a tick of idling. */
export const LIMITS = { slices: 1_000_000, events: 300_000 };
/** In slices. A snapshot waits for the machine to be at rest, but not for ever. */
const SNAPSHOT_GAP = { atRest: 256, anywhere: 1024 };
/** A test's ticks are few slices long, and a step to the next decision starts from a snapshot. */
const BUSY_TICKS_PER_SNAPSHOT = 8;
/** `main_loop` itself reads the clock this often. A guest that polls it reads it without end. */
const READINGS = { plain: 3, most: 64 };
const SLICES_PER_PROGRESS = 2048;

/**
 * Takes a session to any slice of a tape with the JIT. The first time that a slice runs, it is
 * checked against the tape and its plan is noted. Later it is checked against that plan.
 */
export class Playback {
  readonly events: RunEvent[] = [];
  readonly log = new SliceLog(LIMITS.slices);
  readonly shelf = new SnapshotShelf();
  /** Is told of each event that happens again, with the time that it had at first. */
  onRepeat: ((event: RunEvent) => void) | undefined;
  /** Is told when the kernel has dealt with a tick. */
  onTickHandled: ((tick: number) => void) | undefined;

  private checks = new Map<number, number>();
  private readonly readings: number[] = [];
  private batchFingerprint = 0;
  /** These describe the session as it stands, and are wound back with it. */
  private place = { acts: 0, events: 0, isHandlingTick: false };
  /** The session has been stepped or has left the tape, so the JIT would not repeat the run. */
  private isSpoilt = false;
  private actsLearnt = 0;
  private snapshotAt = 0;
  private snapshotStage = 0;
  private busyTicks = 0;
  private departure: InputError | undefined;

  constructor(
    readonly session: Session,
    public tape: Tape,
    private readonly watched: WatchedMemory,
    private readonly progress?: (text: string) => void,
  ) {
    const { machine } = session;
    this.extend(tape);
    session.onEvent = (event) => this.follow(event);
    machine.watchClock((now) => {
      if (this.readings.length <= READINGS.most) this.readings.push(now);
      // A slice's last reading comes just before the CPU may take an interrupt.
      this.batchFingerprint = machine.fingerprint;
    });
    this.snapshot();
  }

  /** The slice that the session would run next. */
  get position(): number {
    return this.session.recorder.slices;
  }

  extend(tape: Tape): void {
    this.tape = tape;
    this.checks = new Map(tape.checks);
  }

  /** Makes the first pass up to the next check. False once the whole tape has been through it. */
  learnMore(): boolean {
    const { log, tape } = this;
    if (this.departure) throw this.departure;
    if (log.count >= tape.slices) return this.learnLastActs();
    if (log.count >= LIMITS.slices || this.events.length >= LIMITS.events) throw this.tooLong();
    this.seek(log.count);
    const checked = { slices: log.count, events: this.events.length };
    try {
      do this.learnSlice();
      while (!this.checks.has(log.count) && log.count < Math.min(tape.slices, LIMITS.slices));
    } finally {
      // What came after the last check that held may never have happened.
      if (this.departure) [log.count, this.events.length] = [checked.slices, checked.events];
    }
    return true;
  }

  /** To the start of a slice, before its acts. The first pass must have come that far. */
  seek(slice: number): void {
    const snapshot = this.shelf.before(slice);
    const { position } = this;
    if (snapshot && (this.isSpoilt || position > slice || position < snapshot.slice))
      snapshot.rewind();
    while (this.position < slice) this.repeatSlice();
  }

  /** Runs the next slice, which the first pass has seen. A driver may only count a quiet one. */
  repeatSlice(driver?: SliceDriver, isPutOff = false): void {
    const slice = this.position;
    const plan = this.log.planOf(slice);
    this.performActs();
    this.runSlice(driver);
    const isSame =
      this.position === slice + 1 &&
      this.place.events === plan.events &&
      this.session.machine.instructions === plan.start + plan.length;
    if (!isSame) throw this.departs();
    if (!isPutOff) this.expectRegisters(plan);
  }

  expectRegisters({ fingerprint }: SlicePlan): void {
    if (this.session.machine.fingerprint !== fingerprint) throw this.departs();
  }

  /** Call before anything is done to the session that the tape does not have. */
  spoil(): void {
    this.isSpoilt = true;
  }

  /** Those that come just before the next slice. Gives whether there were any. */
  performActs(): boolean {
    const { place, tape, position } = this;
    const first = place.acts;
    for (let act; (act = tape.acts[place.acts]) && act.slice === position; place.acts++)
      this.session.perform(act);
    return place.acts > first;
  }

  private runSlice(driver?: SliceDriver): void {
    this.readings.length = 0;
    this.session.step(driver);
    this.session.drain();
  }

  private learnSlice(): void {
    const { session, readings, log, place } = this;
    const { machine } = session;
    const { instructions: start, registers: before, portWrites } = machine;
    const { events } = place;
    const startsAtRest = this.isAtRest;
    const hasInput = this.performActs() || session.waitingInput > 0;
    this.runSlice();
    const check = this.checks.get(log.count + 1) ?? session.recorder.sum;
    if (this.position !== log.count + 1 || check !== session.recorder.sum)
      throw (this.departure = this.departs());

    const { wasAborted, fingerprint, registers: after } = machine;
    const readsClock = readings.length > READINGS.plain;
    const isQuiet =
      !this.watched.hasChanged() &&
      !(hasInput || place.events > events || machine.portWrites > portWrites) &&
      !(machine.timerFired || machine.halted || wasAborted || readsClock) &&
      fingerprint === this.batchFingerprint &&
      // The count of a slice with a page fault depends on what the JIT has compiled.
      after.cr2 === before.cr2 &&
      after.userMode === before.userMode &&
      after.interruptsOn === before.interruptsOn;
    log.add({
      start,
      length: machine.instructions - start,
      batchFingerprint: this.batchFingerprint,
      fingerprint,
      events: place.events,
      startsAtRest,
      quietIn: !isQuiet ? null : after.userMode ? 'program' : 'kernel',
      wasAborted,
      clockReadings: readsClock && readings.length <= READINGS.most ? [...readings] : undefined,
    });
    if (this.isSnapshotDue) this.snapshot();
    if (log.count % SLICES_PER_PROGRESS === 0)
      this.progress?.(`Running it again: tick ${session.clock.tick}`);
  }

  /** Such as the failure of a script that gave up. Gives whether they added any events. */
  private learnLastActs(): boolean {
    const { tape, events } = this;
    const { length } = events;
    const isDue = tape.acts.length > this.actsLearnt && tape.acts.at(-1)?.slice === tape.slices;
    if (!isDue) return false;
    this.seek(tape.slices);
    this.performActs();
    this.actsLearnt = tape.acts.length;
    this.spoil();
    return events.length > length;
  }

  private follow(event: RunEvent): void {
    const { place, events } = this;
    const first = events[place.events++];
    if (first) this.onRepeat?.(first);
    else if (!this.isSpoilt) events.push(event);
    if (event.kind === 'tick') place.isHandlingTick = true;
    if (event.kind === 'tick' && event.pid !== IDLE_PID && !first) this.busyTicks++;
    if (event.kind !== 'run' || !place.isHandlingTick) return;
    place.isHandlingTick = false;
    const { tick } = this.session.clock;
    if (!first && !this.isSpoilt) this.watched.noteTick(tick);
    this.onTickHandled?.(tick);
  }

  private get isAtRest(): boolean {
    const { machine } = this.session;
    return machine.registers.userMode || machine.halted || machine.nextSliceAt > machine.now;
  }

  /** Booting costs far more than its slices suggest, so the first rest and prompt get snapshots. */
  private get stage(): number {
    return this.session.prompted ? 2 : Number(this.isAtRest);
  }

  private get isSnapshotDue(): boolean {
    if (this.session.failure) return false;
    const gap = this.position - this.snapshotAt;
    if (gap >= SNAPSHOT_GAP.anywhere || this.stage > this.snapshotStage) return true;
    return (
      (gap >= SNAPSHOT_GAP.atRest || this.busyTicks >= BUSY_TICKS_PER_SNAPSHOT) && this.isAtRest
    );
  }

  private snapshot(): void {
    const { session } = this;
    const place = { ...this.place };
    session.drainTape();
    [this.snapshotAt, this.busyTicks] = [this.position, 0];
    this.snapshotStage = Math.max(this.snapshotStage, this.stage);
    this.shelf.add(this.position, (tally) => {
      const rewind = session.snapshot(tally);
      return () => {
        rewind();
        Object.assign(this.place, place);
        this.isSpoilt = false;
      };
    });
  }

  private departs(): InputError {
    this.spoil();
    return new InputError(
      `The replay departs from the original run by tick ${this.session.clock.tick}, so it cannot show what happened. The disk may have changed since, or the kernel may read the date or random numbers from the hardware.`,
    );
  }

  private tooLong(): InputError {
    const tick = Math.floor(this.events.at(-1)?.at ?? 0);
    return new InputError(
      `This run is too long to look back into past tick ${tick}. Restart the machine, and run only what you want to look at.`,
    );
  }
}
