/** The kernel's own files as a whole: which names are the scheduler's state, and what a line can do to it. */
import type { CType } from '../../debug-info/dwarf-types';
import type { Sites } from '../calls';
import type { Named, Names } from '../names';
import { outlineOf, THROUGH_POINTER, type Line, type Outline, type Routine } from '../outline';
import { STOCK_PROCESS_FIELDS, STOCK_STRUCTS } from '../stock';
import type { CodePlace, SourceText } from '../view';

/** What xv6 has before anyone adds a scheduler. */
const GIVEN_BY_XV6 = [
  ...['cpus', 'ncpu', 'cpu', 'initproc', 'nextpid', 'ticks', 'tickslock', 'forkret::first'],
  ...[
    'lock',
    'proc',
    'state',
    'pid',
    'parent',
    'chan',
    'killed',
    'name',
    ...STOCK_PROCESS_FIELDS,
  ].map((field) => `.${field}`),
];
/** What our own kernels have besides. In xv6 these names are a student's. */
const GIVEN_BY_US = [
  ...['init', 'last_pid', 'current', 'oldest_process', 'scheduler_paused_at', 'policy'],
  ...['.younger', '.ticks_used', '.born', '.waiting_for', '.due'],
];
const TABLES = ['ptable', 'proc', 'process_table'];
const SWITCHES = ['yield', 'sched', 'swtch', 'switch_stack'];
/** Every trap can lead to these. */
const NOT_FOLLOWED = /^(yield|sched|exit|process_exit|syscall|system_call)$/;
const ONLY_REPORTS = /print|panic|trace_|acquire|release|cmp|same_text/;
const ROUTINE_CLAUSE =
  /^[\s(!]*(myproc\(\)([\s)]*$|\s*[!=]=)|cpuid\(\)|str\w*cmp|same_text|\w+\s*[!=]=\s*NULL)|(->|\.)(state|trapno|vector|killed|cs|chan|waiting_for|due|parent)\b/;
/** A number, a constant's name, arithmetic, a choice or a table. */
const COMPUTES = /\b\d|\b(?!NULL\b)[A-Z][A-Z_\d]+\b|[-+*/%?](?![>\w])|\w[-+*/%]\w|\+\+|--|=.*\[/;
const TABLE_WORD = /^(NPROC|MAX_PROCESSES|oldest_process|FOR_EACH\w*)$/;
const MAX_FILES = 200;

export class Code {
  /** Globals and members that the scheduler has added, named as in `Line.names`. */
  readonly state = new Set<string>();
  /** The files whose text cannot be trusted, each with the reason. */
  readonly problems = new Map<string, string>();
  readonly lines: Line[];
  private readonly given: Set<string>;
  private readonly outlines = new Map<string, Outline>();
  private readonly routines = new Map<string, Routine>();
  private readonly definitions = new Map<string, Line[]>();
  private readonly callCounts = new Map<string, number>();
  private readonly pointers = new Set<string>();
  private readonly reached = new Map<Line, Set<Line>>();

  constructor(sites: Sites, names: Names, source: (file: string) => SourceText) {
    const isOurs = sites.map.files.some((file) => file.includes('kernel/sched/'));
    this.given = new Set([...GIVEN_BY_XV6, ...(isOurs ? GIVEN_BY_US : [])]);
    const own = sites.map.files.filter(sites.isOwnFile);
    const waiting = new Set(own);
    for (const file of waiting) {
      const found = source(file);
      if ('problem' in found && own.includes(file)) this.problems.set(file, found.problem);
      if (!('text' in found) || this.outlines.size === MAX_FILES) continue;
      const outline = outlineOf(file, found.text);
      this.outlines.set(file, outline);
      for (const routine of own.includes(file) ? outline.routines : [])
        this.routines.set(routine.name, routine);
      for (const [name, lines] of sites.isOwnFile(file) ? outline.definitions : [])
        this.definitions.set(name, lines);
      const folder = file.slice(0, file.lastIndexOf('/') + 1);
      for (const name of outline.includes) waiting.add(name).add(folder + name);
    }
    this.lines = [...this.routines.values()].flatMap(({ lines }) => lines);
    for (const name of this.lines.flatMap(({ calls }) => [...calls]))
      this.callCounts.set(name, (this.callCounts.get(name) ?? 0) + 1);
    const seen = new Set<CType>();
    for (const { name, type, file } of names.state) {
      if (type.kind === 'pointer') this.pointers.add(name);
      const isTable = TABLES.includes(name);
      if (!isTable && (this.given.has(name) || !sites.isOwnFile(file))) continue;
      if (!isTable) this.state.add(withoutFunction(name));
      this.addMembers(type, seen);
    }
  }

  /** Its name as in `Line.names`, if it is something that the scheduler has added. */
  stateName({ variable, members }: Named): string | null {
    const outermost = TABLES.includes(variable)
      ? `.${members.find((it) => it !== 'proc')}`
      : withoutFunction(variable);
    if (!this.state.has(outermost)) return null;
    return members.length > 0 ? `.${members.at(-1)}` : outermost;
  }

  lineAt({ file, line }: Pick<CodePlace, 'file' | 'line'>): Line | undefined {
    return this.outlines.get(file)?.lines.get(line);
  }

  routine(name: string): Routine | undefined {
    return this.routines.get(name);
  }

  definitionOf(name: string): Line[] {
    return this.definitions.get(name) ?? [];
  }

  /** With the names in the macros that it uses. */
  namesIn(line: Line): string[] {
    const macros = [...line.names].flatMap((name) => this.definitionOf(name).filter(isMacro));
    return [line, ...macros].flatMap(({ names }) => [...names]);
  }

  stateIn(line: Line): string[] {
    return this.namesIn(line).filter((name) => this.state.has(name));
  }

  /** The same with the state that the line's calls look at, as `level_of(p)` does. */
  stateBehind(line: Line): string[] {
    const called = [...line.calls].flatMap((name) => this.routines.get(name)?.lines ?? []);
    const results = called.filter(({ leaves }) => leaves === 'return');
    return [line, ...results].flatMap((it) => this.stateIn(it));
  }

  /** Whether its condition asks only what every kernel asks: is there a process, and in which state? */
  isRoutineTest(test: Line): boolean {
    const declarations =
      this.routines
        .get(test.function)
        ?.lines.map(({ code }) => code)
        .join() ?? '';
    const isPointer = (name: string): boolean =>
      this.pointers.has(name) || new RegExp(`\\*\\s*${name}\\s*[,;=)]`).test(declarations);
    return test.condition.split(/&&|\|\|/).every((clause) => {
      const name = /^[\s(!]*(\w+)\s*([!=]=\s*0)?[\s)]*$/.exec(clause)?.[1];
      return clause.trim() === '' || ROUTINE_CLAUSE.test(clause) || (!!name && isPointer(name));
    });
  }

  /** Whether the function that this line is in names any of the scheduler's state. */
  isInPolicy(line: Line): boolean {
    return (
      this.routines.get(line.function)?.lines.some((it) => this.stateIn(it).length > 0) ?? false
    );
  }

  /** Whether its function takes arguments, and more than one line calls it. */
  isInHelper({ function: name }: Line): boolean {
    const parameters = this.routines.get(name)?.parameters.filter((it) => it !== 'void') ?? [];
    return parameters.length > 0 && (this.callCounts.get(name) ?? 0) > 1;
  }

  /** The lines that may run because this one does: those that it governs, and those that they call. */
  reach(line: Line): Set<Line> {
    let lines = this.reached.get(line);
    if (lines) return lines;
    lines = new Set(line.test ? line.governs : [line]);
    for (const reached of lines) {
      for (const name of reached.calls) {
        const isAsked = reached === line && new RegExp(`\\b${name}\\s*\\(`).test(line.condition);
        const routine = isAsked || NOT_FOLLOWED.test(name) ? undefined : this.routines.get(name);
        for (const inner of routine?.lines ?? []) lines.add(inner);
      }
    }
    this.reached.set(line, lines);
    return lines;
  }

  /** Whether the line itself can change the scheduler's state, also through the library. */
  writes(line: Line): boolean {
    const isLibrary = (name: string): boolean =>
      !this.routines.has(name) && !ONLY_REPORTS.test(name) && /[a-z]/.test(name);
    return (
      [...line.assigns].some((name) => name === THROUGH_POINTER || this.state.has(name)) ||
      ([...line.calls].some(isLibrary) && this.stateIn(line).length > 0)
    );
  }

  leadsToWrite(line: Line): boolean {
    return [...this.reach(line)].some((it) => this.writes(it));
  }

  leadsToSwitch(line: Line): boolean {
    return [...this.reach(line)].some(switches);
  }

  private addMembers(type: CType, seen: Set<CType>): void {
    if (seen.has(type)) return;
    seen.add(type);
    if (type.kind === 'array') this.addMembers(type.element, seen);
    if (type.kind === 'pointer') this.addMembers(type.target(), seen);
    if (type.kind !== 'struct' || STOCK_STRUCTS.has(type.name)) return;
    for (const { name, type: inner } of type.members) {
      if (!this.given.has(`.${name}`)) this.state.add(`.${name}`);
      if (!this.given.has(`.${name}`) || name === 'proc') this.addMembers(inner, seen);
    }
  }
}

/** Whether a line makes a value, and does not only pass one on. */
export function computes({ code }: Line): boolean {
  return COMPUTES.test(code.replaceAll('->', '.'));
}

/** Whether it is a loop over the process table. */
export function isScan({ test, names }: Line): boolean {
  return test === 'loop' && [...names].some((name) => TABLE_WORD.test(name));
}

export function switches({ calls }: Line): boolean {
  return SWITCHES.some((name) => calls.has(name));
}

function isMacro({ code }: Line): boolean {
  return code.startsWith('#');
}

function withoutFunction(variable: string): string {
  return variable.replace(/.*::/, '');
}
