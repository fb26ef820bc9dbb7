/** Turns single steps into stays in the kernel, each with the lines that ran and what they stored. */
import type { RunEvent } from '../run/events';
import { Calls, keyOf, type Frame, type Site, type Sites } from './calls';
import { FLOW, type Flow, type Moment, type StepListener } from './steps';
import { Stores } from './stores';

/** An unbroken run of instructions of one line, in one call. */
export interface Visit {
  moment: Moment;
  site: Site;
  frame: Frame;
  /** A statement starts here. The other visits go on with a line after a call or a detour. */
  isStop: boolean;
  /** The scheduler's state that it read, as pairs of an address and a value. */
  loads: number[] | null;
  registers: Int32Array | null;
}

export interface Write {
  moment: Moment;
  site: Site;
  frame: Frame;
  address: number;
  size: number;
  before: number;
  after: number;
  isState: boolean;
}

export type Entry = Parameters<StepListener['interrupt']>[1];

/** From an interrupt or a system call until a program runs, none can, or the timer interrupts again. */
export interface Stay {
  start: Moment;
  end: Moment;
  /** Null if the trace began inside it. */
  entry: Entry | null;
  visits: Visit[];
  writes: Write[];
  events: { moment: Moment; event: RunEvent }[];
  /** Where the CPU faulted, or `panic` was called. */
  mishap: { moment: Moment; site: Site; frame: Frame } | null;
  /** It went on for long, and its later lines were not kept. */
  isCut: boolean;
}

export interface TraceOptions {
  showsLibrary: boolean;
  /** Keeps registers and every store, for stepping. Otherwise only what the scheduler's state needs. */
  isWhole: boolean;
  /** Whether an address holds the scheduler's state, as a lock or a stack does not. */
  isState(address: number): boolean;
  /** Is given each stay as it ends. Once it gives false, only stores are followed. */
  onStay(stay: Stay): boolean;
}

/** A kernel that runs this many of its own lines and changes nothing is idling in a loop. */
const VISITS_TO_IDLE = 6000;
export const MAX_VISITS = 100_000;
const MAX_LOADS = 16;

export class Tracer implements StepListener {
  readonly stores = new Stores();
  /** The last instruction that ran. */
  last: { moment: Moment; site: Site; frame: Frame } | null = null;
  isDone = false;

  private readonly calls = new Calls();
  /** The lines whose statement has started, and none of whose code has run since. */
  private readonly begun = new Set<string>();
  private readonly lastStops = new WeakMap<Frame, Site>();
  private stay: Stay | null = null;
  private ticked: { pid: number; stay: Stay } | null = null;
  private visit: Visit | null = null;
  private site: Site | null = null;
  private flow: Flow = FLOW.plain;
  private moment = 0;
  private idleVisits = 0;
  private isResting = false;

  /** Lets a replay pass over long work that changes no state. A whole trace needs every store. */
  readonly skipped: (() => void) | undefined;

  constructor(
    private readonly sites: Sites,
    private readonly options: TraceOptions,
  ) {
    this.skipped = options.isWhole ? undefined : () => this.calls.lose();
  }

  /** Whether the stay that is going on has come to an idle loop. */
  get idles(): boolean {
    return this.idleVisits > VISITS_TO_IDLE;
  }

  get current(): Stay | null {
    return this.stay;
  }

  step(moment: Moment, eip: number, registers: Int32Array, flow: Flow): boolean {
    this.moment = moment;
    if (this.isDone) return false;
    const { calls, sites } = this;
    const site = sites.at(eip);
    const [from, fromFrame] = [this.site, calls.frame];
    calls.step(site, registers, flow, sites);
    this.site = site;
    this.flow = flow;
    const stay = this.stay && !this.isResting ? this.stay : this.begin(moment, null);
    if (site.isEntry && from && site.scopes.at(-1)?.function === 'panic')
      stay.mishap ??= { moment: moment - 1, site: from, frame: fromFrame };
    const scopes = this.options.showsLibrary ? site.scopes : site.own;
    if (scopes.length === 0 || this.idles || stay.isCut) return false;
    this.visitLine(stay, site, registers);
    return site.own.length > 0;
  }

  load(address: number, _size: number, value: number): void {
    const { visit } = this;
    if (!visit || !this.options.isState(address)) return;
    if ((visit.loads ??= []).length < MAX_LOADS) visit.loads.push(address, value);
  }

  store(address: number, size: number, before: number, after: number): void {
    const { moment, options, site, stay } = this;
    const isState = options.isState(address);
    if (before !== after && (isState || options.isWhole))
      this.stores.add(moment, address, size, before);
    if (!site || !stay || this.isDone) return;
    const mayBeShown = options.isWhole && site.own.length > 0 && this.flow === FLOW.plain;
    const isKept = isState ? before !== after || !this.idles : mayBeShown && !this.idles;
    if (!isKept || stay.writes.length === MAX_VISITS) return;
    if (isState && before !== after && !this.idles) this.idleVisits = 0;
    const { frame } = this.calls;
    stay.writes.push({ moment, site, frame, address, size, before, after, isState });
    // The optimiser may put a statement's mark after its code. A store is proof enough that it ran.
    const { visit } = this;
    const isOfVisit = visit?.frame === frame && visit.site.own[0]?.line === site.own[0]?.line;
    if (!isState || !isOfVisit || visit.isStop || visit.site.own.length < 2) return;
    visit.isStop = this.isNew(visit.site);
    this.lastStops.set(frame, visit.site);
  }

  interrupt(moment: Moment, entry: Entry): void {
    this.moment = moment;
    if (this.isDone) return;
    const { stay, site } = this;
    if (entry === 'fault' && stay && site && !this.isResting)
      stay.mishap ??= { moment: moment - 1, site, frame: this.calls.frame };
    this.calls.interrupt();
    if (!stay || this.isResting || entry === 'timer' || (entry === 'device' && this.idles))
      this.begin(moment, entry);
  }

  rest(moment: Moment): void {
    if (this.stay && !this.isResting) this.stay.end = moment;
    this.isResting = true;
  }

  /** What is noticed between slices belongs to the stay that has just ended. */
  event(event: RunEvent): void {
    if (this.isDone) return;
    const { stay, ticked } = this;
    // That a process keeps the CPU is noticed only after the slice, and maybe after its next call.
    const owner = event.kind === 'run' && event.pid === ticked?.pid ? ticked.stay : stay;
    owner?.events.push({ moment: Math.min(this.moment, owner.end), event });
    if (event.kind === 'run') this.ticked = null;
    if (event.kind === 'tick' && stay) this.ticked = { pid: event.pid, stay };
  }

  forgetStores(): void {
    this.stores.clear();
  }

  outsideStore(address: number, size: number, before: number, after: number): void {
    if (before !== after) this.stores.add(this.moment + 1, address, size, before);
  }

  /** Call when the last slice has been stepped. */
  finish(): void {
    const { moment, site } = this;
    this.last = site && { moment, site, frame: this.calls.frame };
    this.close(moment + 1);
  }

  private begin(start: Moment, entry: Entry | null): Stay {
    this.close(start);
    [this.isResting, this.idleVisits, this.visit] = [false, 0, null];
    const parts = { visits: [], writes: [], events: [] };
    return (this.stay = { start, end: Infinity, entry, ...parts, mishap: null, isCut: false });
  }

  private close(end: Moment): void {
    const { stay } = this;
    if (!stay || this.isDone) return;
    stay.end = Math.min(stay.end, end);
    this.isDone = !this.options.onStay(stay);
  }

  private visitLine(stay: Stay, site: Site, registers: Int32Array): void {
    const { visit, options } = this;
    const { frame } = this.calls;
    const part = options.showsLibrary ? 'scopes' : 'own';
    const [scope, last] = [site[part][0], visit?.site[part][0]];
    const isSameCall = visit?.frame === frame && scope?.copy === last?.copy;
    // Line 0 is code that the compiler made up, or merged from several lines.
    if (!scope || scope.line === 0) return;
    const isSameLine = isSameCall && scope.line === last?.line && scope.file === last.file;
    if (isSameLine && site.statements.length === 0) return;
    for (const key of site.statements) this.begun.add(key);
    const isStop = this.begun.delete(keyOf(scope)) && (visit?.site === site || this.isNew(site));
    if (isSameLine && !isStop) return;
    const kept = options.isWhole ? registers.slice(0, 8) : null;
    this.visit = { moment: this.moment, site, frame, isStop, loads: null, registers: kept };
    stay.visits.push(this.visit);
    stay.isCut = stay.visits.length === MAX_VISITS;
    if (isStop) this.lastStops.set(frame, site);
    if (site.own.length > 0) this.idleVisits++;
  }

  /** A line often has more statements after a call, and stopping at each would look like a loop. */
  private isNew(site: Site): boolean {
    const last = this.lastStops.get(this.calls.frame);
    const part = this.options.showsLibrary ? 'scopes' : 'own';
    const [now, then] = [site[part][0], last?.[part][0]];
    return last === site || now?.line !== then?.line || now?.copy !== then?.copy;
  }
}
