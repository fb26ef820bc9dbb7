import { computed, effect, signal, untracked } from '@preact/signals';
import type { ThoroughResult, Trial } from '../../core/check/thorough';
import { messageOf } from '../../core/input-error';
import { runThoroughTest, stopThoroughTest, thoroughProgress } from '../../core/protocol/check';
import { Recording } from '../../core/run/recording';
import type { RunSpec } from '../../core/run/run-spec';
import type { Gateway } from '../gateway';
import type { Machine } from './machine';
import type { Project } from './project';
import { Run } from './run';
import type { Stage } from './stage';
import { specOf } from './subject';

/** Enough that a look at another kernel does not cost the project its result. */
const TESTS_KEPT = 3;

export type BuildTest =
  | { state: 'running'; step: string }
  | { state: 'failed'; problem: string }
  | ({ state: 'done' } & ThoroughResult);

interface Target {
  /** The same for the same build under the same policy, and for nothing else. */
  key: string;
  spec: RunSpec;
  hash: string;
}

/** The test of every rule on the live machine's kernel. A user's build gets it unasked. */
export class BuildTests {
  private readonly tests = signal<[key: string, test: BuildTest][]>([]);
  private readonly runs = new WeakMap<Trial, Run>();
  private latest: Target | null = null;

  private readonly target = computed((): Target | null => {
    const run = this.machine.run.value;
    if (!run) return null;
    const { origin, head } = run;
    const spec = specOf(origin, head.policy);
    const { hash } = head.source;
    return { key: JSON.stringify([spec, hash, 'state' in origin && origin.state]), spec, hash };
  });

  /** Null if the kernel has not been tested. A result for any other is never given. */
  readonly current = computed(
    () => this.tests.value.find(([key]) => key === this.target.value?.key)?.[1] ?? null,
  );

  constructor(
    private readonly gateway: Gateway,
    private readonly machine: Machine,
    project: Project,
    stage: Stage,
  ) {
    gateway.listen(thoroughProgress, (step) => {
      const key = this.latest?.key;
      if (key) this.set(key, { state: 'running', step });
    });
    effect(() => {
      const kind = stage.subject.value?.kind;
      const isOnDisk = !project.isReplaced.value && !project.refusal.value;
      const isDue = kind === 'submission' || (kind === 'project' && isOnDisk);
      if (isDue && this.target.value && !this.current.value) untracked(() => this.start());
    });
    effect(() => {
      // Its result could not count, and it would take a core from make and from the next boot.
      if (project.isReplaced.value && stage.subject.value?.kind === 'project') this.stop();
    });
    effect(() => {
      const run = stage.opened.value;
      if (run?.origin.kind === 'trial' && !this.trialOf(run)) stage.opened.value = null;
    });
  }

  /** Does nothing if the result is there, or on its way. */
  start(): void {
    const target = this.target.peek();
    if (target && (this.current.peek()?.state ?? 'failed') === 'failed') void this.test(target);
  }

  /** The trial of the current test that a run shows. */
  trialOf(run: Run): Trial | undefined {
    const test = this.current.value;
    return test?.state === 'done' ? test.trials.find((it) => this.runs.get(it) === run) : undefined;
  }

  /** Made on first use, since most are never looked at. */
  runOf(trial: Trial): Run {
    const known = this.runs.get(trial);
    if (known) return known;
    const { source, policy, events } = trial.run;
    const run = new Run(
      { kind: 'trial', name: trial.title },
      new Recording(source, policy, events),
      trial.rerun,
    );
    this.runs.set(trial, run);
    return run;
  }

  private async test(wanted: Target): Promise<void> {
    // The main process runs one test at a time, and drops the earlier one.
    const [dropped, target] = [this.latest, { ...wanted }];
    this.latest = target;
    this.set(target.key, { state: 'running', step: 'Booting' }, dropped?.key);
    let test: BuildTest;
    try {
      const result = await this.gateway.call(runThoroughTest, target.spec);
      const isSameBuild = result?.trials.every(({ run }) => run.source.hash === target.hash);
      test =
        result && isSameBuild
          ? { state: 'done', ...result }
          : { state: 'failed', problem: 'The kernel file changed while it was tested.' };
    } catch (error) {
      test = { state: 'failed', problem: messageOf(error) };
    }
    if (this.latest !== target) return;
    this.latest = null;
    this.set(target.key, test);
  }

  private stop(): void {
    const { latest } = this;
    if (!latest) return;
    this.latest = null;
    this.tests.value = this.tests.peek().filter(([key]) => key !== latest.key);
    void this.gateway.call(stopThoroughTest);
  }

  private set(key: string, test: BuildTest, dropped?: string): void {
    const others = this.tests.peek().filter(([other]) => other !== key && other !== dropped);
    this.tests.value = [[key, test], ...others.slice(0, TESTS_KEPT - 1)];
  }
}
