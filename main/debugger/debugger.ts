/** One run under the debugger: where the user is in it, and each way to go from there. */
import { MalformedError } from '../../core/debug-info/byte-reader';
import { Code } from '../../core/debugger/causes/code';
import { changesBetween, describeStay, type Traced } from '../../core/debugger/stay-view';
import { Walk, type Stride } from '../../core/debugger/stepping';
import type { Moment } from '../../core/debugger/steps';
import { MAX_VISITS, type Stay } from '../../core/debugger/trace';
import { readVariables } from '../../core/debugger/variables';
import type {
  Cell,
  Move,
  SourceText,
  StayView,
  StepOptions,
  Suspect,
  View,
} from '../../core/debugger/view';
import { InputError } from '../../core/input-error';
import type { Answer, Branch, Question, Rerun, Series } from '../../core/protocol/debugger';
import { IDLE_PID, type RunEvent } from '../../core/run/events';
import { loadDebuggee, type Debuggee } from './debuggee';
import { inquireIntoCrash, inquireIntoFinding, type Inquiry } from './inquiry';
import { Replay } from './replay';
import { Tracing } from './tracing';

interface Opened extends Traced {
  view: StayView;
  walk: Walk;
  options: StepOptions;
}

type Progress = (text: string) => void;

export class Debugger {
  private readonly code: Code;
  private readonly inquiries = new Map<string, Inquiry>();
  /** Null once the replay has been moved for something else. */
  private opened: Opened | null = null;
  private moment: Moment = 0;

  private constructor(
    private readonly debuggee: Debuggee,
    private readonly tracing: Tracing,
    readonly replay: Replay,
    private readonly progress: Progress,
  ) {
    this.code = new Code(tracing.sites, tracing.names, (file) => debuggee.source(file));
  }

  static async open(rerun: Rerun, progress: Progress = () => undefined): Promise<Debugger> {
    const debuggee = loadDebuggee(rerun.spec);
    let tracing: Tracing;
    try {
      tracing = new Tracing(debuggee.program);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      throw new InputError(
        `The kernel’s debug information is damaged: ${error.message}. Build it again.`,
      );
    }
    const replay = await Replay.open(rerun, tracing.names.watched(), progress);
    return new Debugger(debuggee, tracing, replay, progress);
  }

  /** Why some files were left out of the search for likely lines. */
  get problems(): string[] {
    return [...this.code.problems.values()];
  }

  suspects(question: Question): Suspect[] {
    return question.kind === 'time' ? [] : this.inquire(question).suspects;
  }

  ask(question: Question, options: StepOptions): Answer {
    if (question.kind === 'time') return { suspects: [], view: this.move(question, options) };
    const { suspects, moment } = this.inquire(question);
    const [first] = suspects;
    const opened = this.open(moment, options);
    const isHere = (it: Suspect): boolean => it.moment !== null && holds(opened.stay, it.moment);
    const telling = question.kind === 'crash' && first ? first : suspects.find(isHere);
    const start = telling?.moment ?? (question.kind === 'crash' ? moment : null);
    const view = start === null ? this.showDecision(opened) : this.goTo(start, options);
    return { suspects, view: { ...view, notes: [...view.notes, ...this.problems.slice(0, 2)] } };
  }

  move(move: Move, options: StepOptions): View {
    switch (move.kind) {
      case 'stay':
        return this.goTo(this.moment, options);
      case 'moment':
        return this.goTo(move.moment, options);
      case 'time':
        return this.goToTime(move.at, options);
      case 'writer':
        return this.goToWriter(move.cell, options);
      case 'step':
        return move.how === 'decision'
          ? this.goToDecision(move.back, options, false)
          : this.step(move.how, move.back, options);
    }
  }

  source(file: string): SourceText {
    return this.debuggee.source(file);
  }

  series(cell: Cell): Series {
    const { names } = this.tracing;
    this.opened = null;
    const samples = this.replay.series(cell);
    const { memory } = this.replay;
    const named = names
      .fieldsIn(cell.address, cell.size, memory)
      .find((it) => it.bits?.shift === cell.bits?.shift);
    if (!named) throw new InputError('Only a global or a field of a process can be pinned.');
    const table = names.layout?.table;
    const pids = new Map<number, typeof samples>();
    const pidAt = (slot: number, at: number): number | undefined => {
      const { address = 0, stride = 0 } = table ?? {};
      const { offset = 0, type } = names.layout?.pid ?? {};
      const known =
        pids.get(slot) ??
        this.replay.series({ address: address + slot * stride + offset, size: type?.size ?? 4 });
      pids.set(slot, known);
      return known.findLast((it) => it.at <= at)?.value;
    };
    return samples.map(({ at, value }) => {
      // A slot is used again, so a pointer to it is named by the process that had it then.
      const slot =
        table && named.type.kind === 'pointer'
          ? Math.floor((value - table.address) / table.stride)
          : -1;
      const pid = slot >= 0 && slot < (table?.slots ?? 0) ? pidAt(slot, at) : null;
      if (pid === null)
        return { at, text: names.text(named, value * 2 ** (cell.bits?.shift ?? 0), memory) };
      return { at, text: pid ? `pid ${pid}` : `slot ${slot}` };
    });
  }

  branch(at: number, line: string, ticks: number): Branch {
    this.opened = null;
    return this.replay.branch(at, line, ticks);
  }

  private inquire(question: Exclude<Question, { kind: 'time' }>): Inquiry {
    const key = JSON.stringify(question);
    let inquiry = this.inquiries.get(key);
    if (inquiry) return inquiry;
    this.opened = null;
    const scene = { replay: this.replay, tracing: this.tracing, code: this.code };
    inquiry =
      question.kind === 'crash'
        ? inquireIntoCrash(scene)
        : inquireIntoFinding(question.finding, scene);
    this.inquiries.set(key, inquiry);
    return inquiry;
  }

  private step(how: Stride, back: boolean, options: StepOptions): View {
    const opened = this.open(this.moment, options);
    const from = opened.walk.indexAt(this.moment);
    const to = opened.walk.step(from, how, back);
    if (to !== null) return this.show(opened, to, back ? undefined : from);
    return this.goToDecision(back, options, true);
  }

  /** `atEdge` is for a step by lines that has run out of its stay. */
  private goToDecision(back: boolean, options: StepOptions, atEdge: boolean): View {
    const { stay } = this.open(this.moment, options);
    const { replay } = this;
    const own = new Set(stay.events.map(({ event }) => event));
    const edge = replay.sliceAt(back ? stay.start : stay.end - 1);
    let event: RunEvent | undefined;
    const events = (): readonly RunEvent[] => replay.events;
    const inside = events().findIndex((it) => own.has(it));
    const here = inside >= 0 ? inside : replay.eventsBefore(edge);
    if (back) event = events().findLast((it, index) => index < here && isDecision(it));
    else {
      let index = 0;
      replay.sliceOfEvent(
        (it) => index++ >= here && !own.has(it) && isDecision(it) && !!(event = it),
      );
    }
    this.opened = null;
    if (!event) {
      const note = back
        ? 'This is the first decision of the run.'
        : 'The run has no later decision.';
      return noting(note, this.goTo(this.moment, options));
    }
    const opened = this.openEvent(event, options);
    if (!atEdge) return this.showDecision(opened);
    const { visits } = opened.stay;
    const index = back
      ? opened.walk.step(visits.length, 'into', true)
      : opened.walk.step(-1, 'into', false);
    const note = `That was the ${back ? 'start' : 'end'} of the kernel’s work, so this is the ${back ? 'previous' : 'next'} decision.`;
    return noting(note, this.show(opened, index ?? 0));
  }

  private goToTime(at: number, options: StepOptions): View {
    const { replay } = this;
    this.opened = null;
    replay.sliceOfEvent((event) => event.at > at);
    const event =
      replay.events.findLast((it) => it.at <= at && isDecision(it)) ??
      replay.events.find(isDecision);
    if (!event) throw new InputError('The scheduler has made no decision in this run yet.');
    return this.showDecision(this.openEvent(event, options));
  }

  private goToWriter(cell: Cell, options: StepOptions): View {
    const { moment, replay, tracing } = this;
    this.opened = null;
    const store = tracing.lastStore(replay, cell, moment, this.progress);
    const stay = (note: string): View => noting(note, this.goTo(moment, options));
    if (!store) return stay('No line has written this yet. It has the value that it started with.');
    if (store.eip === null)
      return stay(
        'MLFQ Lab wrote this last, to stop the jobs or to hold the boost back in a test.',
      );
    const site = tracing.sites.at(store.eip);
    if (site.own.length > 0 || options.showsLibrary) return this.goTo(store.moment, options);
    const view = this.goTo(store.moment, options);
    const [inner] = site.scopes;
    const { visits, writes } = this.open(store.moment, options).stay;
    const write = writes.find((it) => it.moment === store.moment);
    const caller = visits.findLast((it) => it.moment <= store.moment)?.frame;
    let isCalled = false;
    for (let frame = write?.frame; frame && !isCalled; frame = frame.caller?.frame)
      isCalled = frame === caller;
    if (isCalled)
      return noting(`${inner?.function ?? 'A function'} wrote it, in a call from this line.`, view);
    return this.goTo(store.moment, { ...options, showsLibrary: true });
  }

  private goTo(moment: Moment, options: StepOptions): View {
    const opened = this.open(moment, options);
    return this.show(opened, opened.walk.indexAt(moment));
  }

  /** Starts at the first line that changes what the scheduler has added, since the lines before it are xv6's. */
  private showDecision(opened: Opened): View {
    const { code } = this;
    const { visits } = opened.stay;
    const telling = visits.findIndex(({ site, isStop }) => {
      const line = isStop && site.own[0] ? code.lineAt(site.own[0]) : undefined;
      return line && code.stateIn(line).length > 0;
    });
    return this.show(
      opened,
      telling >= 0
        ? telling
        : Math.max(
            0,
            visits.findIndex((it) => it.isStop),
          ),
    );
  }

  private open(moment: Moment, options: StepOptions): Opened {
    const { opened } = this;
    if (opened && holds(opened.stay, moment) && opened.showsLibrary === options.showsLibrary) {
      if (opened.options.unfoldsLoops === options.unfoldsLoops) return opened;
      return (this.opened = { ...opened, options, walk: new Walk(opened.stay, options) });
    }
    return this.trace(this.replay.sliceAt(moment), options, (stay) => stay.end > moment);
  }

  private openEvent(event: RunEvent, options: StepOptions): Opened {
    const slice = this.replay.sliceOfEvent((it) => it === event) ?? 0;
    return this.trace(slice, options, ({ events }) => events.some((it) => it.event === event));
  }

  private trace(slice: number, options: StepOptions, isIt: (stay: Stay) => boolean): Opened {
    const { tracing, replay } = this;
    const { showsLibrary } = options;
    this.opened = null;
    const { stays, memoryAt } = tracing.stay(replay, slice, showsLibrary, isIt);
    const [stay] = stays;
    if (!stay) throw new InputError('The kernel did not run at this moment.');
    const earlier = replay.events[replay.eventsBefore(replay.sliceAt(stay.start)) - 1];
    const at =
      stay.events.find(({ event }) => isDecision(event))?.event.at ??
      stay.events[0]?.event.at ??
      earlier?.at ??
      0;
    const traced = { stay, at, showsLibrary, names: tracing.names, memoryAt };
    return (this.opened = {
      ...traced,
      view: describeStay(traced),
      walk: new Walk(stay, options),
      options,
    });
  }

  /** `from` is the visit to compare with. Without it, the line before in the same function. */
  private show(opened: Opened, index: number, from?: number): View {
    const { stay, walk, memoryAt, names } = opened;
    const visit = stay.visits[index];
    const earlier = stay.visits[from ?? walk.step(index, 'over', true) ?? index];
    const moment = (this.moment = visit?.moment ?? stay.start);
    const since = earlier?.moment ?? moment;
    const positionOf = (it = visit): { eip: number; registers: ArrayLike<number> } => ({
      eip: it?.site.eip ?? 0,
      registers: it?.registers ?? [],
    });
    const isInlinedLibrary = !opened.showsLibrary && visit?.site.own[0] !== visit?.site.scopes[0];
    const variables = readVariables({
      ...positionOf(visit),
      earlier: earlier?.frame === visit?.frame ? positionOf(earlier) : undefined,
      ...{ names, memory: memoryAt(moment), before: memoryAt(since) },
      isOwn: this.tracing.sites.isOwnFile,
    });
    const notes = [
      !visit &&
        'None of the scheduler’s files ran here. Stop in the rest of the kernel to see what did.',
      stay.isCut &&
        `Only the first ${MAX_VISITS.toLocaleString('en')} lines of this stay in the kernel are shown.`,
    ];
    return {
      moment,
      stay: opened.view,
      stack: walk
        .stackAt(index)
        .flatMap(({ scope: { file, line, function: name } }) =>
          line > 0 ? { file, line, function: name } : [],
        ),
      changes: changesBetween(since, moment, opened),
      variables: isInlinedLibrary ? { ...variables, locals: [] } : variables,
      notes: notes.filter((note) => note !== false),
    };
  }
}

function isDecision(event: RunEvent): boolean {
  return event.kind === 'tick' || (event.kind === 'run' && event.pid !== IDLE_PID);
}

function holds({ start, end }: Stay, moment: Moment): boolean {
  return moment >= start && moment < end;
}

function noting(note: string, view: View): View {
  return { ...view, notes: [note, ...view.notes] };
}
