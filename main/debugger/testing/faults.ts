/**
 * Every planted fault, with the place that the debugger should lead to. The places are derived from
 * the edits. Which edits count, and the places of faults that have no edit, are model-labelled.
 */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { diffLines } from 'diff';
import { EXERCISES } from '../../../core/check/exercises';
import { HANDOUT_POLICY } from '../../../core/policy/policy';
import type { RunSpec, Script } from '../../../core/run/run-spec';
import { FAULTS, plantFault, POLICY_SOURCE } from '../../../scripts/images/faults';
import { IMAGES } from '../../../scripts/images/toolchain';
import { prepare } from '../../build/choice';
import { standIn, type StandInName } from '../../own-kernel/testing/stand-ins';
import { editedScheduler, SCHEDULER_SOURCE } from '../../own-kernel/testing/stand-ins/build';
import { FAULTY } from '../../own-kernel/testing/stand-ins/faulty';
import { PLANTED } from '../../own-kernel/testing/stand-ins/planted';
import { createStarter } from '../../starter/starter';
import * as starter from '../../starter/testing/schedulers';

export type Answer = {
  file: string;
  /** Set where no line is wrong in itself, and this is only the fairest place to be led to. */
  isFairest?: true;
} & (
  | /** Any one of the lines will do. */ { kind: 'line'; lines: number[] }
  | { kind: 'missing'; function: string }
);

export interface PlantedFault {
  /** Such as `exercise: never-demotes`. */
  name: string;
  /** Builds the kernel if need be. */
  spec(): Promise<RunSpec>;
  /** An exercise's own workload. The other faults are found by the thorough test. */
  script?: Script;
  crashes: boolean;
  answer: Answer;
}

/** For a fault whose changed lines are not simply its answer. */
type Label = { isFairest?: true } & ({ line: RegExp } | { missingIn: string });

const LABELS: Record<string, Label> = {
  'stand-in: round-robin-with-a-level': { missingIn: 'scheduler', isFairest: true },
  'stand-in: boost-unwanted': { line: /% BOOST_PERIOD/, isFairest: true },
  'stand-in: last-in-first-out': { missingIn: 'append' },
  'stand-in: flag-named-like-a-queue': { line: /quanta\[level\] \+ 1/ },
  'stand-in: slot-keeps-its-level': { line: /start_quantum\(arrival/ },
  'stand-in: q6-never-rotates-own-clock': { line: /was_last/ },
  'stand-in: q6-never-rotates-since-last': { line: /was_last/ },
  'stand-in: index-kept-across-fork': { line: /^ {4}remove_at\(level, index\)/ },
  'stand-in: waiting-boost-a-tick-early': { line: /BOOST_PERIOD - 1/ },
  'stand-in: promotes-too-soon': { line: /rounds == / },
  'stand-in: promotes-too-late': { line: /rounds == / },
  'stand-in: runs-a-sleeper': { line: /== RUNNABLE \|\|/ },
  'starter: a process queued twice': { missingIn: 'join' },
};

/** A directive, a global's declaration, or a brace. */
const DOES_NOTHING = /^(#.*|\w[^(]*;|[\s{}]*)$/;

function answerOf(name: string, file: string, correct: string, faulty: string): Answer {
  const label = LABELS[name];
  const about = { file, ...(label?.isFairest && { isFairest: label.isFairest }) };
  if (label && 'missingIn' in label)
    return { ...about, kind: 'missing', function: label.missingIn };
  const text = faulty.split('\n');
  const lines = label
    ? text.flatMap((it, index) => (label.line.test(it) ? index + 1 : []))
    : changedLines(correct, faulty).filter((line) => !DOES_NOTHING.test(text[line - 1] ?? ''));
  if (lines.length === 0) throw new Error(`The fault "${name}" has no wrong line.`);
  return { ...about, kind: 'line', lines };
}

function changedLines(correct: string, faulty: string): number[] {
  let line = 0;
  return diffLines(correct, faulty)
    .filter(({ removed }) => !removed)
    .flatMap(({ added, count }) => Array.from({ length: count }, () => ++line).filter(() => added));
}

const exercises = EXERCISES.flatMap(({ id, policy, script }): PlantedFault[] => {
  const [name, fault] = [`exercise: ${id}`, FAULTS[id]];
  if (!fault) return [];
  const correct = readFileSync(join(IMAGES, POLICY_SOURCE), 'utf8');
  const answer = answerOf(name, POLICY_SOURCE, correct, plantFault(correct, id, fault));
  const spec = (): Promise<RunSpec> => Promise.resolve({ policy, exercise: id });
  return [{ name, spec, script, crashes: false, answer }];
});

const standIns = Object.entries({ ...PLANTED, ...FAULTY }).map(
  ([id, { recipe, policy, truth }]): PlantedFault => {
    const name = `stand-in: ${id}`;
    const correct = editedScheduler(id, { ...recipe, edits: [] });
    return {
      name,
      spec: () => Promise.resolve({ policy, kernel: standIn(id as StandInName), fit: true }),
      crashes: truth === 'crashed',
      answer: answerOf(name, SCHEDULER_SOURCE, correct, editedScheduler(id, recipe)),
    };
  },
);

const starters = Object.entries({ ...starter.FAULTY, ...starter.CRASHING }).map(
  ([id, [, faulty]]): PlantedFault => {
    const name = `starter: ${id}`;
    // Each correct scheduler starts with a line of its own.
    const start = faulty.slice(0, faulty.indexOf('\n'));
    const correct = Object.values(starter.CORRECT).find((it) => it.startsWith(start)) ?? '';
    return {
      name,
      spec: () => starterWith(faulty),
      crashes: id in starter.CRASHING,
      answer: answerOf(name, SCHEDULER_SOURCE, correct, faulty),
    };
  },
);

/** The build is in the app's cache, so the project's folder need not stay. */
async function starterWith(scheduler: string): Promise<RunSpec> {
  const scratch = mkdtempSync(join(tmpdir(), 'mlfq-lab-fault-'));
  try {
    const folder = join(scratch, 'starter');
    await createStarter(folder);
    writeFileSync(join(folder, SCHEDULER_SOURCE), scheduler);
    const { kernel } = await prepare({ kernel: folder, builder: 'app' });
    return { policy: HANDOUT_POLICY, kernel, fit: true };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

export const PLANTED_FAULTS: PlantedFault[] = [...exercises, ...standIns, ...starters];
