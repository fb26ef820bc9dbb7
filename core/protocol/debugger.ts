import type { Finding } from '../check/verdict';
import type { Stall } from '../debugger/stall';
import type { Cell, Move, SourceText, StepOptions, Suspect, View } from '../debugger/view';
import type { RunEvent } from '../run/events';
import type { RunSpec } from '../run/run-spec';
import type { Tape } from '../run/tape';
import { broadcast, request } from './channel';

/** A run that can be had again. `hash` is its kernel's, which the file must still have. */
export interface Rerun {
  spec: RunSpec;
  hash: string;
  tape: Tape;
}

/** What the user asks about. */
export type Question =
  | { kind: 'finding'; finding: Finding }
  | { kind: 'crash'; stall?: Stall }
  | { kind: 'time'; at: number };

export interface Answer {
  /** Most telling first. None for a time. */
  suspects: Suspect[];
  /** Why there are none, if they were not looked for. */
  lack?: string;
  view: View;
}

/** A value at the end of each tick in which it changed, from the first on. */
export type Series = { at: number; text: string }[];

/** What a branch does, after the tick at `at`. It runs until the jobs end, or for `ticks`. */
export interface BranchPlan {
  at: number;
  line: string;
  ticks: number;
  /** Ends the running jobs first, so that a shell that waits for one takes the line. */
  stopsJobs?: boolean;
}

/** A run that follows the first up to a tick, and then gets other input. */
export interface Branch {
  events: RunEvent[];
  tape: Tape;
}

/**
 * Replays in a process of its own, which stays until it is closed. Asking again about the same run,
 * which may have grown, reuses that. Throws, with the reason, if the run cannot be had again.
 */
export const askDebugger = request<
  { rerun: Rerun; question: Question; options: StepOptions },
  Answer
>('debugger.ask');
export const moveDebugger = request<{ move: Move; options: StepOptions }, View>('debugger.move');
export const readDebuggedSource = request<string, SourceText>('debugger.source');
export const readSeries = request<Cell, Series>('debugger.series');
export const branchRun = request<BranchPlan, Branch>('debugger.branch');
/** Ends the process, also while it is busy, and so gives its memory back. */
export const closeDebugger = request('debugger.close');
export const debuggerProgress = broadcast<string>('debugger.progress');

/** What the main process asks of the debugger's worker, one at a time. */
export type DebuggerTask =
  | { task: 'ask'; rerun: Rerun; question: Question; options: StepOptions }
  | { task: 'move'; move: Move; options: StepOptions }
  | { task: 'source'; file: string }
  | { task: 'series'; cell: Cell }
  | ({ task: 'branch' } & BranchPlan);
