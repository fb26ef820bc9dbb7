/** What the debugger shows. It is plain JSON, made beside the machine and sent to the window. */
import type { Moment } from './steps';

export interface CodePlace {
  /** From the project's folder, with `/`. */
  file: string;
  line: number;
  function: string;
}

/** A line that has to do with a finding. */
export interface Suspect extends CodePlace {
  /** What happened there, in a sentence of fact. */
  why: string;
  /** When it happened. Null for a line that did not run. */
  moment: Moment | null;
}

/** The likely lines, for a reader who has no debugger open. */
export interface Explanation {
  /** `code` is the line's text. */
  places: (Omit<Suspect, 'moment'> & { code: string })[];
  /** Why there are no places, or why some may be missing. */
  notes: string[];
}

/** Where a number lies in the kernel's memory. */
export interface Cell {
  address: number;
  size: number;
  /** For a bit field. */
  bits?: { shift: number; width: number };
}

export interface Value {
  /** Short, as in its parent: `level`, `[3]`. */
  name: string;
  /** Whole, as C would write it: `ptable.proc[5].level`. */
  path: string;
  /** `2`, `RUNNABLE`, `pid 5`, `pid 5 then pid 7`, or `optimised away`. */
  text: string;
  /** What it was before the last step, if that changed it. */
  was?: string;
  /** Set for a number or a pointer in memory. It can be pinned, and its last writer found. */
  cell?: Cell;
  /** The process that it points to. */
  pid?: number;
  isUnknown?: true;
  /** It has an array that may be a queue, whose text also shows the cells that are no longer in use. */
  hasCells?: true;
  children?: Value[];
}

export interface Variables {
  /** A row for each slot in use. Its values are in the order of the columns. */
  processes: { columns: string[]; rows: { pid: number; isCurrent: boolean; values: Value[] }[] };
  /** The scheduler's own first, and among those the ones that hold processes. */
  globals: Value[];
  /** Of the function that the line is in, parameters first. */
  locals: Value[];
}

/** A store that changed a variable. */
export interface Change {
  /** Such as `proc[5].ticksleft`. */
  path: string;
  before: string;
  after: string;
  /** The process whose slot it is in. */
  pid?: number;
}

/** A line that ran during the stay. */
export interface MarkedLine {
  file: string;
  line: number;
  times: number;
  /** The first few. */
  changes: Change[];
  /** When it first changed something, or else first ran. */
  moment: Moment;
}

/** One stay in the kernel, from an interrupt or a system call until a program runs or none can. */
export interface StayView {
  /** The same for every view within it. */
  start: Moment;
  /** Its place on the timeline. */
  at: number;
  /** Such as "The timer interrupted pid 5, and pid 6 ran next." */
  summary: string;
  /** In the order in which they first ran. */
  lines: MarkedLine[];
}

/** The machine, stopped before a line runs. */
export interface View {
  moment: Moment;
  stay: StayView;
  /** Innermost first, so the first is the line that is about to run. Empty if no line is known. */
  stack: CodePlace[];
  /** What changed between the line before and this one. */
  changes: Change[];
  variables: Variables;
  /** What the user should know about this view, such as why a step could not be taken. */
  notes: string[];
}

export type Move =
  /** Rounds of a loop that reach no new line and change nothing are passed, unless `unfoldsLoops` is set. */
  | { kind: 'step'; how: 'into' | 'over' | 'out' | 'decision'; back: boolean }
  | { kind: 'moment'; moment: Moment }
  /** The decision that was made at this place on the timeline, or the last one before it. */
  | { kind: 'time'; at: number }
  /** The line that last wrote this, before the present moment. */
  | { kind: 'writer'; cell: Cell }
  /** Stays, for options that have changed. */
  | { kind: 'stay' };

export interface StepOptions {
  /** Also stops in `cprintf`, locks and the rest of the kernel. */
  showsLibrary: boolean;
  unfoldsLoops: boolean;
}

/** A file's text as it was compiled, or the reason why its lines cannot be shown. */
export type SourceText = { file: string } & ({ text: string } | { problem: string });
