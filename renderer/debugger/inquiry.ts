import { batch, computed, signal, type ReadonlySignal } from '@preact/signals';
import type {
  Cell,
  CodePlace,
  Move,
  SourceText,
  StepOptions,
  Suspect,
  View,
} from '../../core/debugger/view';
import {
  askDebugger,
  branchRun,
  closeDebugger,
  moveDebugger,
  readDebuggedSource,
  readSeries,
  type Answer,
  type Question,
  type Rerun,
  type Series,
} from '../../core/protocol/debugger';
import { Recording } from '../../core/run/recording';
import type { Gateway } from '../gateway';
import type { Run } from '../model/run';
import { branchLength, compareBranch, type BranchComparison } from './branch';
import { Errands } from './errands';

const MAX_PINS = 4;

export interface Pin {
  path: string;
  cell: Cell;
  /** The process that had its slot when it was pinned. */
  pid?: number;
  series: Series;
  /** The end of the run as far as it was replayed. */
  until: number;
}

/** A line on screen, in its file's text. */
export interface Page {
  source: SourceText;
  line: number;
}

type Line = Pick<CodePlace, 'file' | 'line'>;
type Opening = Answer & { page: Page | null };

/** What each finding and crash opened with. A replay is exact, so it would give the same again. */
const openings = new WeakMap<Run, Map<string, Opening>>();

/** One question about one run, and wherever the user steps from there. The run must have a `rerun`. */
export class Inquiry {
  /** Null until the question has been answered. */
  readonly view = signal<View | null>(null);
  readonly suspects = signal<Suspect[]>([]);
  readonly lack = signal<Answer['lack']>(undefined);
  /** Mostly the line that is about to run. Null if no line is known. */
  readonly page = signal<Page | null>(null);
  readonly pins = signal<Pin[]>([]);
  readonly branch = signal<BranchComparison | null>(null);
  /** Where on the timeline the answer lay. */
  readonly firstAt = signal<number | null>(null);
  readonly errands: Errands;

  /** The place on the timeline to which the user has asked to go, until the machine is there. */
  private readonly heading = signal<number | null>(null);
  readonly at = computed(() => {
    const heading = this.errands.busy.value === null ? null : this.heading.value;
    return heading ?? this.view.value?.stay.at ?? null;
  });

  private readonly sources = new Map<string, SourceText>();
  /** What the worker was last given. After a failure or a cancel, it may have nothing. */
  private given: { rerun: Rerun; until: number; mishaps: number } | null = null;

  constructor(
    gateway: Gateway,
    private readonly options: ReadonlySignal<StepOptions>,
    readonly run: Run,
    readonly question: Question,
  ) {
    this.errands = new Errands(gateway);
  }

  /** A question that was answered before shows at once, while the worker goes back to it. */
  begin(): void {
    const { run, question } = this;
    const known = openings.get(run) ?? new Map<string, Opening>();
    const key = JSON.stringify([question, this.options.peek()]);
    const remembered = known.get(key);
    if (remembered) this.showOpening(remembered);
    this.errands.add('Going back to that moment', async () => {
      if (remembered) return void (await this.restore());
      const answer = await this.ask(question);
      const page = await this.pageAt(answer.view.stack[0] ?? answer.suspects[0]);
      const opening = { ...answer, page };
      if (question.kind !== 'time') openings.set(run, known.set(key, opening));
      this.showOpening(opening);
    });
  }

  /** Steps are taken in order. A move to a fixed place makes those that still wait needless. */
  move(move: Move, line?: Line): void {
    if (!this.view.peek()) return;
    if (move.kind === 'time' || move.kind === 'moment') this.errands.dropWaitingMoves();
    this.heading.value = move.kind === 'time' ? move.at : null;
    const label = move.kind === 'writer' ? 'Looking for the line that wrote it' : 'Moving';
    this.errands.addMove(label, async () => {
      const before = this.view.peek()?.stay.start;
      const view = await this.viewAfter(move);
      const page = await this.pageAt(line ?? view.stack[0]);
      batch(() => {
        if (move.kind !== 'time' && view.stay.start !== before) this.run.selection.value = null;
        if (move.kind === 'time' && move.at === this.heading.peek()) this.heading.value = null;
        this.show(view, page);
      });
    });
  }

  /** Shows a line, and leaves the machine where it is. */
  lookAt(line: Line): void {
    this.errands.addMove('Reading the source', async () => {
      if (!this.sources.has(line.file)) await this.restore();
      this.page.value = await this.pageAt(line);
    });
  }

  goTo(suspect: Suspect): void {
    if (suspect.moment === null) this.lookAt(suspect);
    else this.move({ kind: 'moment', moment: suspect.moment }, suspect);
  }

  pin(path: string, cell: Cell, pid?: number): void {
    this.errands.add(`Following ${path} through the run`, async () => {
      const others = this.pins.peek().filter((it) => it.path !== path);
      if (others.length >= MAX_PINS) throw new Error('There is no room for more. Unpin one first.');
      await this.restore();
      const pin = { ...(await this.follow(path, cell)), pid };
      this.pins.value = [...this.pins.peek().filter((it) => it.path !== path), pin];
    });
  }

  unpin(path: string): void {
    this.pins.value = this.pins.peek().filter((it) => it.path !== path);
  }

  /** Types the line at the present tick of a second run. The first is left as it is. */
  runFromHere(line: string, stopsJobs = false): void {
    this.errands.add('Running from here', async () => {
      const [at, first] = [this.view.peek()?.stay.at, this.run.recording];
      if (at === undefined) return;
      const { spec, hash } = await this.restore();
      const plan = { at, line, stopsJobs, ticks: branchLength(first, at) };
      const { events, tape } = await this.errands.call(branchRun, plan);
      const { source, policy, seen } = first;
      this.branch.value = compareBranch(
        // A copy, because a live recording goes on growing.
        { recording: new Recording(source, policy, seen), rerun: this.run.rerun },
        { recording: new Recording(source, policy, events), rerun: { spec, hash, tape } },
        plan,
      );
    });
  }

  tellProgress(step: string): void {
    if (this.errands.busy.peek() !== null) this.errands.busy.value = step;
  }

  /** Ends the worker. What is on screen stays, and the next move starts another. */
  cancel(): void {
    this.errands.drop();
    void this.errands.call(closeDebugger, undefined).catch(() => undefined);
  }

  /** The next inquiry gets the worker, unless that is busy, and the pins of the same run. */
  handOver(next: Inquiry): void {
    if (this.errands.busy.peek() !== null) this.cancel();
    if (next.run === this.run) next.pins.value = this.pins.peek();
  }

  private showOpening({ suspects, lack, view, page }: Opening): void {
    batch(() => {
      this.suspects.value = suspects;
      this.lack.value = lack;
      this.firstAt.value = view.stay.at;
      this.show(view, page);
    });
  }

  private show(view: View, page: Page | null): void {
    this.view.value = view;
    this.page.value = page;
  }

  private async viewAfter(move: Move): Promise<View> {
    const hasGrown = move.kind === 'time' && move.at > (this.given?.until ?? 0);
    if (!hasGrown) {
      await this.restore();
      return this.errands.call(moveDebugger, { move, options: this.options.peek() });
    }
    const { view } = await this.ask(move);
    for (const { path, cell } of this.pins.peek()) {
      const longer = await this.follow(path, cell);
      this.pins.value = this.pins
        .peek()
        .map((it) => (it.path === path ? { ...it, ...longer } : it));
    }
    return view;
  }

  private async ask(question: Question): Promise<Answer> {
    const { rerun, recordingByTick } = this.run;
    if (!rerun) throw new Error('This run has no machine.');
    const given = { rerun, until: recordingByTick.schedule.end, mishaps: this.errands.mishaps };
    const options = this.options.peek();
    const answer = await this.errands.call(askDebugger, { rerun, question, options });
    this.given = given;
    return answer;
  }

  /** Sees to it that the worker holds this run, at the moment on screen. */
  private async restore(): Promise<Rerun> {
    const view = this.view.peek();
    if (view && this.given?.mishaps !== this.errands.mishaps) {
      await this.ask({ kind: 'time', at: view.stay.at });
      const move = { kind: 'moment', moment: view.moment } as const;
      await this.errands.call(moveDebugger, { move, options: this.options.peek() });
    }
    if (!this.given) throw new Error('The debugger has not reached this run yet.');
    return this.given.rerun;
  }

  private async follow(path: string, cell: Cell): Promise<Pin> {
    const series = await this.errands.call(readSeries, cell);
    return { path, cell, series, until: this.given?.until ?? 0 };
  }

  private async pageAt(place: Line | undefined): Promise<Page | null> {
    if (!place) return null;
    const { file, line } = place;
    const source = this.sources.get(file) ?? (await this.errands.call(readDebuggedSource, file));
    this.sources.set(file, source);
    return { source, line };
  }
}
