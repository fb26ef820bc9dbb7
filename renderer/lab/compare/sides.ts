/** What stands on each side of a comparison, and how its run is got. */
import { computed, signal } from '@preact/signals';
import { policyLabel, presetOf, PRESETS } from '../../../core/lab/presets';
import { scriptLike } from '../../../core/lab/replay';
import { jobsOf } from '../../../core/metrics/jobs';
import type { Policy } from '../../../core/policy/policy';
import { Recording } from '../../../core/run/recording';
import type { Script } from '../../../core/run/run-spec';
import { afterChanges } from '../../state/changes';
import { record, spec } from '../../state/machine';
import { shown } from '../../state/shown';
import { readSavedRun } from '../actions';
import { drafted } from '../policy/draft';
import type { LabelledRun } from '../RunStack';
import { workload } from '../workload/jobs';

/** Keeps a kernel whose jobs never end from holding up the comparison. */
export const MAX_COMPARED_TICKS = 2000;

export type Pair<T> = [T, T];

/** A run that exists or has a kernel of its own, or else a policy for the bundled kernel. */
type Side = { text: string } & ({ policy: Policy } | { obtain(): Promise<LabelledRun | null> });

export const sides = computed((): Record<string, Side> => {
  const { policy, kernel, exercise } = spec.value;
  const edited = drafted.value.policy;
  const bundled = (name: string, of: Policy): Side => ({ text: `${name} policy`, policy: of });
  return {
    ...Object.fromEntries(PRESETS.map((it) => [it.name, bundled(it.name, it.policy)])),
    ...(!presetOf(policy) && { 'in force': { text: 'The policy in force', policy } }),
    ...(edited && !presetOf(edited) && { edited: bundled('The editor’s', edited) }),
    ...(kernel !== undefined && { kernel: { text: 'Your own kernel', obtain: runLiveKernel } }),
    ...(exercise !== undefined && { kernel: { text: 'The exercise', obtain: runLiveKernel } }),
    shown: { text: 'What the Run view shows', obtain: copyShownRun },
    file: { text: 'A saved run…', obtain: askForSavedRun },
  };
});

const picked = signal<Pair<string | null>>([null, null]);

/** Until the user picks: their kernel against the bundled one, or else MLFQ against round-robin. */
export const chosen = computed((): Pair<string> => {
  const inForce = presetOf(spec.value.policy)?.name ?? 'in force';
  const usual: Pair<string> =
    'kernel' in sides.value
      ? ['kernel', inForce]
      : ['Handout', inForce === 'Handout' ? 'Round-robin' : inForce];
  const valid = (key: string | null): string | null => (key && key in sides.value ? key : null);
  return [valid(picked.value[0]) ?? usual[0], valid(picked.value[1]) ?? usual[1]];
});

export function choose(index: number, key: string): void {
  picked.value = chosen.value.with(index, key) as Pair<string>;
}

/** Null if the user cancels. A policy's side repeats the work of a side that brings its own run. */
export async function obtainRuns(): Promise<Pair<LabelledRun> | null> {
  const pair = chosen.value.map((key) => sides.value[key] as Side);
  const given: (LabelledRun | undefined)[] = [];
  for (const side of pair) {
    const run = 'obtain' in side ? await side.obtain() : undefined;
    if (run === null) return null;
    given.push(run);
  }
  const model = given.find((run) => run !== undefined);
  const runs = pair.map(async (side, index) => {
    if (!('policy' in side)) return given[index];
    const script = limited(model ? scriptLike(model.recording) : builtScript());
    const label = policyLabel(side.policy);
    return { label, recording: await record({ policy: side.policy }, script) };
  });
  return (await Promise.all(runs)) as Pair<LabelledRun>;
}

function builtScript(): Script {
  const { line, problem } = workload.value;
  if (line === undefined) throw new Error(`Correct the workload first. ${problem}`);
  return { lines: [line] };
}

function limited(script: Script): Script {
  return { ...script, ticks: Math.min(script.ticks ?? Infinity, MAX_COMPARED_TICKS) };
}

async function runLiveKernel(): Promise<LabelledRun> {
  const recording = await afterChanges(() => record(spec.value, limited(builtScript())));
  return { label: recording.source.label, recording };
}

/** A copy, because the live recording goes on growing. */
async function copyShownRun(): Promise<LabelledRun> {
  const run = shown.value;
  if (!run || jobsOf(run).length === 0) {
    throw new Error('The Run view shows no job yet. Run something there first.');
  }
  return { label: run.source.label, recording: new Recording(run.source, run.policy, run.seen) };
}

async function askForSavedRun(): Promise<LabelledRun | null> {
  const file = await readSavedRun();
  return file && { label: file.name, recording: file.content };
}
