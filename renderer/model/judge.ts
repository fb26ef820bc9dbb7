import { computed } from '@preact/signals';
import { withRun } from '../../core/check/thorough';
import { allFindings, type Finding, type Verdict } from '../../core/check/verdict';
import { policyLabel, samePolicy } from '../../core/lab/presets';
import type { Policy } from '../../core/policy/policy';
import type { Failure } from '../../core/run/events';
import { shortHash, type Source } from '../../core/run/run-spec';
import { describeSource } from '../../core/stamp';
import type { BuildTest, BuildTests } from './build-tests';
import type { Desktop } from './desktop';
import type { Machine } from './machine';
import type { Project } from './project';
import type { Requests } from './requests';
import type { Run } from './run';
import type { Stage } from './stage';
import type { Origin } from './subject';

const ONE_RUN = 'Only this one run has been judged. The test of every rule may still find a fault.';

/** A verdict together with whose it is, by which policy, and how far it can be relied on. */
export interface Judgement {
  run: Run;
  /** For a trial, that of the kernel that was tested. */
  origin: Origin;
  policy: Policy;
  /** Null while there is nothing to judge. */
  verdict: Verdict | null;
  test: BuildTest | null;
  /** Names the kernel or the log, and all that keeps the verdict from being the user's own. */
  headline: string;
  isOld: boolean;
  /** It is on the user's latest work, by the course's policy. Only such a verdict is ever green. */
  isTheirs: boolean;
}

/** Says what may be claimed of the run on screen. */
export class Judge {
  /** Null while something opens, so that nothing on screen passes for its result. */
  readonly judgement = computed((): Judgement | null => {
    const run = this.stage.shown.value;
    return run && !this.requests.opening.value ? this.judge(run) : null;
  });

  /** The stamp's last part. */
  readonly stamp = computed((): string =>
    this.requests.opening.value ? 'opening…' : this.stampOf(this.stage.shown.value),
  );

  /** The finding that the run on screen shows. */
  readonly findingShown = computed((): Finding | undefined => {
    const { run, verdict } = this.judgement.value ?? {};
    if (!run || !verdict) return undefined;
    const workload = this.tests.trialOf(run)?.title ?? null;
    return allFindings(verdict).find((it) => it.workload === workload);
  });

  constructor(
    private readonly requests: Requests,
    private readonly desktop: Desktop,
    private readonly machine: Machine,
    private readonly project: Project,
    private readonly stage: Stage,
    private readonly tests: BuildTests,
  ) {}

  judge(run: Run): Judgement {
    const subject = this.subjectOf(run);
    const { origin, head } = subject;
    const test = this.isOfLiveBuild(subject) ? this.tests.current.value : null;
    const own = subject.verdict.value;
    const verdict =
      test?.state === 'done' ? withRun(test.verdict, own) : untested(own, head.source);
    const isOld = origin.kind === 'project' && this.project.whyOld.value !== '';
    const isByCourse = this.desktop.isCoursePolicy(head.policy);
    const other = `, by another policy than the course’s (${policyLabel(head.policy)})`;
    const hasBegun = subject !== this.machine.run.value || subject.hasCommands.value;
    // The first ticks of a run fit several faults, and the test is about to say which it is.
    const isEarly = origin.kind === 'project' && test?.state === 'running' && own.finding !== null;
    const isJudged =
      own.crashed || (!isEarly && (hasBegun || test?.state === 'done' || own.finding !== null));
    const isWhollyTested = origin.kind === 'project' && !isOld && test?.state === 'done';
    return {
      run,
      origin,
      policy: head.policy,
      verdict: isJudged ? verdict : null,
      test,
      headline: whose(origin, isOld, head.source.origin !== 'own') + (isByCourse ? '' : other),
      isOld,
      isTheirs: isByCourse && (origin.kind === 'log' || isWhollyTested),
    };
  }

  /** The run that shows a finding of this judgement. */
  runWith(finding: Finding, { run, test }: Judgement): Run {
    const trials = test?.state === 'done' ? test.trials : [];
    const trial = trials.find(({ title }) => title === finding.workload);
    return trial ? this.tests.runOf(trial) : this.subjectOf(run);
  }

  /** The crash behind a judgement, if a run shows it. A log only tells of one. */
  crashIn({ run, verdict, test }: Judgement): { run: Run; failure: Failure } | null {
    if (!verdict?.crashed) return null;
    const trial = test?.state === 'done' && test.trials.find((it) => it.verdict.crashed);
    const runs = [run, this.subjectOf(run), ...(trial ? [this.tests.runOf(trial)] : [])];
    const crashed = runs.find(({ recording }) => recording.failure);
    const failure = crashed?.recording.failure;
    return crashed && failure ? { run: crashed, failure } : null;
  }

  /** A run that was opened again must not pass for one made just now. */
  private stampOf(run: Run | null): string {
    if (!run) return 'no kernel is running';
    const { source } = run.head;
    const { kind } = this.subjectOf(run).origin;
    const parts = [
      run !== this.machine.run.value && source.origin !== 'log' && 'recorded run',
      kind === 'submission' ? `submitted kernel ${shortHash(source)}` : describeSource(source),
      kind === 'project' && this.project.whyOld.value && 'old build',
    ];
    return parts.filter(Boolean).join(', ');
  }

  /** A saved run of the build that was tested must not hide what the test found. */
  private isOfLiveBuild(run: Run): boolean {
    const live = this.machine.run.value;
    if (!live || run === live) return live !== null;
    const [{ source, policy }, tested] = [run.head, live.head];
    const isSame = source.hash === tested.source.hash && samePolicy(policy, tested.policy);
    return isSame && source.origin === 'own';
  }

  private subjectOf(run: Run): Run {
    return (this.tests.trialOf(run) && this.machine.run.value) || run;
  }
}

function whose(origin: Origin, isOld: boolean, isOurs: boolean): string {
  switch (origin.kind) {
    case 'project':
      if (isOurs) return `A copy of a bundled kernel, ${origin.name}`;
      return isOld ? `An old build of ${origin.name}` : `Your kernel, ${origin.name}`;
    case 'bundled':
    case 'experiment':
      return 'The bundled kernel, not yours';
    case 'exercise':
      return `The kernel of ${origin.name}, not yours`;
    case 'submission':
      return `The submission ${origin.name}`;
    case 'log':
      return `The log ${origin.name}`;
    case 'recorded':
    case 'trial':
      return `The recorded run ${origin.name}`;
  }
}

/** One run in which a user's kernel follows the rules does not clear that kernel. */
function untested(verdict: Verdict, { origin }: Source): Verdict {
  if (origin !== 'own' || verdict.outcome !== 'follows') return verdict;
  return { ...verdict, notes: [ONE_RUN, ...verdict.notes] };
}
