import { Follower } from '../check/watch/follower';
import { rulesOf } from '../check/watch/spots';
import type { Watch } from '../check/watch/watch';
import type { Policy } from '../policy/policy';
import { IDLE_PID, type RunEvent } from '../run/events';
import { movesOfChanges, movesOfField, movesOfWorld } from './moves';
import type { Change } from './numbering';
import { Placer, type MovesAfter } from './placer';
import type { PrintedLines, SeenTick } from './printed';
import {
  fieldReadings,
  PRINTED_LINES,
  printedReading,
  SET_MARK,
  type QueueReading,
} from './queue-readings';
import type { Step } from './steps';

/** The name of the reading that takes the queues from who ran when. */
export const BY_BEHAVIOUR = 'behaviour';

export interface LaneSource {
  /** A field's name, `PRINTED_LINES`, `BY_BEHAVIOUR`, or null if no queue is known. */
  name: string | null;
  isSure: boolean;
  /** Who ran when breaks no rule, but what surely is the queue field does not move by the rules. */
  disagrees?: boolean;
  /** What the user may choose instead. */
  fields: string[];
}

type Claims = (position: number) => number | null;

/** A run is read again whenever it has grown by this share, since hindsight may change the choice. */
const GROWTH = 1.02;
/** After this many busy ticks a field has proved itself. */
const TICKS_TO_SETTLE = 400;
const MAX_TRIED = 12;
/** A rival that scores within this of the best reading, and differs from it, leaves doubt. */
const CLOSE_SCORE = 0.5;
const NO_MOVES: MovesAfter = () => undefined;

/** Chooses how to read the queues of a watched kernel, from the values that were logged. */
export class Lanes {
  source: LaneSource;
  /** The queue that the kernel gives the job of each step, if the reading is sure. */
  claims: Claims | undefined;
  /** The queue of each busy tick by the kernel's memory alone, if that is sure. */
  remembered = new Map<SeenTick, number | null>();

  private readonly changes: Change[][];
  private readonly ticks: SeenTick[] = [];
  private placer: Placer;
  private readAt = -1;
  private isStale = true;
  private isSettled = false;

  constructor(
    private readonly fields: RunEvent & { kind: 'fields' },
    private readonly policy: Policy,
    private readonly printed: PrintedLines,
    private readonly watch: Watch,
  ) {
    this.changes = fields.names.map(() => []);
    this.source = { name: null, isSure: true, fields: [] };
    this.placer = new Placer(NO_MOVES, null);
  }

  /** Call with each event, after `printed` has had it. Gives it with the queues as now read. */
  add(event: RunEvent, index: number): RunEvent[] {
    if (event.kind === 'values') {
      const { pid, atPick } = event;
      for (const [field, value] of event.values)
        this.changes[field]?.push({ index, pid, value, atPick });
    }
    const { ticks, readAt } = this;
    const isBusy = event.kind === 'tick' && event.pid !== IDLE_PID;
    if (isBusy) ticks.push(this.printed.ticks.at(-1) as SeenTick);
    const hasStopped = event.kind === 'failure' || (event.kind === 'tick' && !isBusy);
    this.isStale ||=
      ticks.length > readAt * (hasStopped ? 1 : GROWTH) ||
      (event.kind === 'exit' && ticks.length < TICKS_TO_SETTLE) ||
      (event.kind === 'values' && ticks.length === 0);
    return this.placer.place(event, index);
  }

  /** All the events placed anew, or null if there is no cause to read them again yet. */
  reread(events: readonly RunEvent[]): RunEvent[] | null {
    if (!this.isStale || this.isSettled) return null;
    this.isStale = false;
    this.readAt = this.ticks.length;
    const { promoteAfter, quantaMs } = this.policy;
    this.placer = new Placer(this.choose(), promoteAfter === undefined ? null : quantaMs.length);
    return events.flatMap((event, index) => this.placer.place(event, index));
  }

  private choose(): MovesAfter {
    const readings = this.readings();
    const [best, ...rivals] = readings;
    const { follower } = this.watch;
    if (!follower.fault) {
      const agreeing = this.agreeWithVerdict(readings);
      if (agreeing) return agreeing;
    }
    const disagrees =
      !follower.fault && !!best?.isBacked && best.moves && best.name !== PRINTED_LINES;
    const showsLevels = !follower.fault && follower.marks.has('demotion');
    if (showsLevels && !disagrees && this.fields.chosen === undefined) {
      this.adopt(null, { name: BY_BEHAVIOUR, isSure: true });
      return this.movesOfFollower(follower, null);
    }
    if (!best) {
      this.adopt(null, { name: null, isSure: true });
      return NO_MOVES;
    }
    const differs = ({ moves, score, queues }: QueueReading): boolean =>
      moves && score > best.score - CLOSE_SCORE && `${queues}` !== `${best.queues}`;
    const isClear = best.isBacked || (best.moves && !best.isBlind && !rivals.some(differs));
    this.adopt(best, { name: best.name, isSure: isClear && follower.fault !== null, disagrees });
    return this.movesOf(best);
  }

  /** Of a kernel that breaks no rule, only a reading that breaks none either can be right. */
  private agreeWithVerdict(readings: QueueReading[]): MovesAfter | null {
    const { policy, watch } = this;
    const tried = readings
      .slice(0, MAX_TRIED)
      .flatMap((it) => [it, ...endingAt(it, policy.quantaMs.length)]);
    for (const reading of tried) {
      const told = new Follower(rulesOf(policy)).follow(
        watch.steps,
        undefined,
        this.claimsOf(reading),
      );
      if (told.fault) continue;
      this.adopt(reading, { name: reading.name, isSure: true });
      return reading.isTimely ? this.movesOf(reading) : this.movesOfFollower(told, reading);
    }
    return null;
  }

  /** The likeliest first. */
  private readings(): QueueReading[] {
    const { names, chosen } = this.fields;
    const printed = printedReading(this.printed, this.ticks, this.policy);
    const all = names.flatMap((name, field) =>
      (chosen ?? name) === name
        ? fieldReadings(name, this.changes[field] ?? [], this.ticks, printed)
        : [],
    );
    if (printed && (chosen ?? PRINTED_LINES) === PRINTED_LINES) all.push(printed);
    const seen = new Set<string>();
    return all
      .filter(({ score }) => score > 0 || chosen !== undefined)
      .sort((a, b) => b.score - a.score)
      .filter(({ queues, isTimely }) => seen.size < seen.add(`${queues} ${isTimely}`).size);
  }

  private adopt(reading: QueueReading | null, source: Omit<LaneSource, 'fields'>): void {
    const isKnown = reading !== null && source.isSure;
    const { names } = this.fields;
    // Of the many ways to read arrays and lists, most never find a process.
    const used = names.filter((name, at) => !name.endsWith(SET_MARK) || this.changes[at]?.length);
    const isSure = source.isSure || this.ticks.length === 0;
    this.source = { ...source, isSure, fields: [...new Set(used)] };
    this.claims = isKnown ? this.claimsOf(reading) : undefined;
    const inMemory = isKnown && reading.name !== PRINTED_LINES;
    this.remembered = new Map(
      inMemory ? this.ticks.map((tick, at) => [tick, reading.queues[at] ?? null]) : [],
    );
    this.isSettled = inMemory && reading.isTimely && this.ticks.length > TICKS_TO_SETTLE;
  }

  /** A pick has the queue of the tick that it leads to. */
  private claimsOf({ queues }: QueueReading): Claims {
    const byIndex = new Map(this.ticks.map(({ index }, at) => [index, queues[at] ?? null]));
    const { steps } = this.watch;
    return (position) => {
      const { kind, pid } = steps[position] as Step & { pid: number };
      let next = position + Number(kind === 'pick');
      while (steps[next] && steps[next]?.kind !== 'tick' && steps[next]?.kind !== 'pick') next++;
      const tick = steps[next];
      return tick?.kind === 'tick' && tick.pid === pid ? (byIndex.get(tick.index) ?? null) : null;
    };
  }

  private movesOf(reading: QueueReading): MovesAfter {
    const field = this.changes.findIndex((changes) => changes === reading.changes);
    if (field >= 0) return movesOfField(field, reading);
    // Lines tell nothing of those who wait, so they cannot show that all have moved up.
    return movesOfChanges(reading, reading.name === PRINTED_LINES && !this.policy.promoteAfter);
  }

  private movesOfFollower({ likeliest }: Follower, others: QueueReading | null): MovesAfter {
    const ticks = new Set(this.ticks.map(({ index }) => index));
    return movesOfWorld(likeliest, (index) => ticks.has(index), others);
  }
}

/** An active and an expired queue are two places for what the policy calls its last queue. */
function endingAt(reading: QueueReading, last: number): QueueReading[] {
  if (!reading.queues.includes(last + 1)) return [];
  const lowest = (queue: number | null): number | null => (queue === last + 1 ? last : queue);
  const queueOf = (value: number): number | null => lowest(reading.queueOf(value));
  return [{ ...reading, queueOf, queues: reading.queues.map(lowest), isTimely: false }];
}

/** Where the lanes come from, in a sentence. */
export function describeLanes({ name, isSure }: LaneSource): string {
  if (name === null) return 'No queue can be read from this kernel, so all runs in one lane.';
  if (name === PRINTED_LINES) return 'The queues are taken from your printed lines.';
  if (name === BY_BEHAVIOUR)
    return 'The queues are worked out from who ran when, and for how long.';
  const place = name.endsWith(SET_MARK)
    ? `the arrays or lists in ${name.replace(SET_MARK, '')}`
    : `the field ${name}`;
  return isSure
    ? `The queues are read from ${place}.`
    : `The lanes may be wrong: they are a guess from ${place}.`;
}
