/** One run under the debugger. docs/debugger.md gives the way through the files beside this one. */
import { MalformedError } from '../../core/debug-info/byte-reader';
import { Code } from '../../core/debugger/causes/code';
import type { Cell, Move, SourceText, StepOptions, View } from '../../core/debugger/view';
import { InputError } from '../../core/input-error';
import type { Answer, Branch, Question, Rerun, Series } from '../../core/protocol/debugger';
import { Cursor } from './cursor';
import { loadDebuggee, type Debuggee } from './debuggee';
import {
  inquireIntoCrash,
  inquireIntoFinding,
  inquireIntoStall,
  type Inquiry,
  type Scene,
} from './inquiry';
import { Replay } from './replay';
import { Tracing } from './tracing';

const MAX_PROBLEMS_SHOWN = 2;

export class Debugger {
  private readonly scene: Scene;
  private readonly cursor: Cursor;
  private readonly inquiries = new Map<string, Inquiry>();

  private constructor(
    private readonly debuggee: Debuggee,
    tracing: Tracing,
    readonly replay: Replay,
  ) {
    const code = new Code(tracing.sites, tracing.names, (file) => debuggee.source(file));
    this.scene = { replay, tracing, code };
    this.cursor = new Cursor(replay, tracing, code);
  }

  static async open(rerun: Rerun, progress?: (text: string) => void): Promise<Debugger> {
    const debuggee = loadDebuggee(rerun.spec);
    let tracing: Tracing;
    try {
      tracing = new Tracing(debuggee.program, progress);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      throw new InputError(
        `The kernel’s debug information is damaged: ${error.message}. Build it again.`,
      );
    }
    const replay = await Replay.open(rerun, tracing.names.watched(), progress);
    return new Debugger(debuggee, tracing, replay);
  }

  /** Why some files were left out of the search for likely lines. */
  get problems(): string[] {
    return [...this.scene.code.problems.values()].slice(0, MAX_PROBLEMS_SHOWN);
  }

  inquire(question: Exclude<Question, { kind: 'time' }>): Inquiry {
    const key = JSON.stringify(question);
    let inquiry = this.inquiries.get(key);
    if (inquiry) return inquiry;
    this.cursor.release();
    if (question.kind === 'finding') inquiry = inquireIntoFinding(question.finding, this.scene);
    else if (question.stall) inquiry = inquireIntoStall(question.stall, this.scene);
    else inquiry = inquireIntoCrash(this.scene);
    this.inquiries.set(key, inquiry);
    return inquiry;
  }

  ask(question: Question, options: StepOptions): Answer {
    if (question.kind === 'time') return { suspects: [], view: this.move(question, options) };
    const { suspects, lack, moment } = this.inquire(question);
    const likely = suspects.map((it) => it.moment);
    const view = this.cursor.enter(
      moment,
      question.kind === 'crash' && !question.stall ? [...likely, moment] : likely,
      options,
    );
    const notes = [...view.notes, ...this.problems];
    return { suspects, lack, view: { ...view, notes } };
  }

  move(move: Move, options: StepOptions): View {
    return this.cursor.move(move, options);
  }

  source(file: string): SourceText {
    return this.debuggee.source(file);
  }

  series(cell: Cell): Series {
    const { replay } = this;
    const { names } = this.scene.tracing;
    const fields = names.globalAt(cell.address)
      ? names.fieldsIn(cell.address, cell.size, replay.memory)
      : [];
    const named = fields.find(({ bits }) => bits?.shift === cell.bits?.shift);
    if (!named) throw new InputError('Only a global or a field of a process can be pinned.');
    this.cursor.release();
    return replay.series(cell).map(({ at, value }) => {
      const pid = named.type.kind === 'pointer' ? this.pidBehind(value, at) : null;
      const raw = value * 2 ** (cell.bits?.shift ?? 0);
      return { at, text: pid ?? names.text(named, raw, replay.memory) };
    });
  }

  branch(at: number, line: string, ticks: number, stopsJobs?: boolean): Branch {
    this.cursor.release();
    return this.replay.branch(at, line, ticks, stopsJobs);
  }

  /** A slot is used again, so a pointer into one is named by the process that had it at that tick. */
  private pidBehind(address: number, at: number): string | null {
    const { layout } = this.scene.tracing.names;
    if (!layout) return null;
    const { table, pid: field } = layout;
    const slot = Math.floor((address - table.address) / table.stride);
    if (slot < 0 || slot >= table.slots) return null;
    const cell = {
      address: table.address + slot * table.stride + field.offset,
      size: field.type.size,
    };
    const pid = this.replay.series(cell).findLast((it) => it.at <= at)?.value;
    return pid ? `pid ${pid}` : `slot ${slot}`;
  }
}
