import { batch, computed, effect, signal } from '@preact/signals';
import type { StepOptions } from '../../core/debugger/view';
import { debuggerProgress, type Question, type Rerun } from '../../core/protocol/debugger';
import type { Gateway } from '../gateway';
import type { Exercises } from '../lab/exercises/exercises';
import type { BuildTests } from '../model/build-tests';
import type { Desktop } from '../model/desktop';
import type { Machine } from '../model/machine';
import type { Messages, Offer } from '../model/messages';
import type { Navigation } from '../model/navigation';
import type { Requests } from '../model/requests';
import type { Run } from '../model/run';
import type { Stage } from '../model/stage';
import { Inquiry } from './inquiry';

const OPEN_THE_KERNEL = 'Open the xv6 that made it, and run it here.';
const LOG = `A log has no machine behind it, so there is no code to go back to. ${OPEN_THE_KERNEL}`;
const SAVED = `A saved run has no machine behind it, so there is no code to go back to. ${OPEN_THE_KERNEL}`;
const HIDDEN =
  'The course’s policy hides the source of the bundled kernel and the exercises. You can step through your own kernel.';
const UNGUESSED = 'Name the broken rule first. The exercise shows its source after your guess.';

/** Who may look into which run, and for how long. It does nothing until it is opened. */
export class Debugger {
  readonly options = signal<StepOptions>({ showsLibrary: false, unfoldsLoops: false });

  private readonly latest = signal<Inquiry | null>(null);
  /** Null unless its run is on screen. */
  readonly inquiry = computed(() =>
    this.latest.value?.run === this.stage.shown.value ? this.latest.value : null,
  );
  readonly isShown = computed(
    () => this.inquiry.value !== null && this.navigation.view.value === 'run',
  );

  constructor(
    private readonly gateway: Gateway,
    private readonly messages: Messages,
    private readonly requests: Requests,
    private readonly navigation: Navigation,
    private readonly desktop: Desktop,
    private readonly machine: Machine,
    private readonly stage: Stage,
    private readonly tests: BuildTests,
    private readonly exercises: Exercises,
  ) {
    gateway.listen(debuggerProgress, (step) => this.latest.peek()?.tellProgress(step));
    effect(() => {
      const inquiry = this.latest.value;
      if (inquiry && !this.lasts(inquiry)) this.close();
    });
  }

  /** Out of the debugger, or from a run of a branch back to it. */
  get wayBack(): Offer | null {
    const latest = this.latest.value;
    if (!latest) return null;
    if (this.inquiry.value) return { label: 'Close the debugger', run: () => this.close() };
    return { label: 'Back to the comparison', run: () => this.stage.show(latest.run) };
  }

  /** Shows the run, and the code behind the question. If that cannot be, it says why. */
  open(run: Run, question: Question): Promise<void> {
    const turnTo = this.navigation.later();
    return this.requests.after(() => {
      if (!this.exists(run)) return;
      const refusal = this.refusalOf(run);
      if (refusal) {
        const shown = this.stage.shown.peek();
        return this.messages.announceWhile(() => this.stage.shown.value === shown, refusal);
      }
      const before = this.latest.peek();
      const inquiry = new Inquiry(this.gateway, this.options, run, question);
      batch(() => {
        before?.handOver(inquiry);
        this.stage.takeRun(run, question.kind === 'finding' ? question.finding : null);
        this.latest.value = inquiry;
        turnTo('run');
      });
      inquiry.begin();
    });
  }

  /** If the question has no answer, or none yet, this takes its place. */
  goToTime(at: number): void {
    const inquiry = this.inquiry.peek();
    if (inquiry?.view.peek()) inquiry.move({ kind: 'time', at });
    else if (inquiry) void this.open(inquiry.run, { kind: 'time', at });
  }

  close(): void {
    this.latest.peek()?.cancel();
    this.latest.value = null;
  }

  setOptions(changes: Partial<StepOptions>): void {
    this.options.value = { ...this.options.peek(), ...changes };
    this.inquiry.peek()?.move({ kind: 'stay' });
  }

  /** Whether the kernel of this run is the project's, so that its lines can be edited. */
  isEditable({ head }: Run): boolean {
    const live = this.machine.run.value;
    return live?.origin.kind === 'project' && live.head.source.hash === head.source.hash;
  }

  private refusalOf({ rerun, origin }: Run): string | null {
    if (!rerun) return origin.kind === 'log' ? LOG : SAVED;
    if (this.isHidden(rerun)) return HIDDEN;
    const { exercise } = rerun.spec;
    return exercise === undefined || this.exercises.isAnswered(exercise) ? null : UNGUESSED;
  }

  private isHidden({ spec }: Rerun): boolean {
    return spec.kernel === undefined && this.desktop.coursePolicy.value.hideSource === true;
  }

  /** A look at one of a branch's runs does not end it, so that the comparison is still there. */
  private lasts({ run, branch }: Inquiry): boolean {
    const shown = this.stage.shown.value;
    const isNear = shown === run || branch.value?.runs.some((it) => it.recording === shown?.head);
    return isNear === true && this.exists(run) && this.refusalOf(run) === null;
  }

  /** A machine's run goes with the next boot, and a trial with its test. */
  private exists(run: Run): boolean {
    const { kind } = run.origin;
    if (kind === 'trial') return this.tests.trialOf(run) !== undefined;
    return kind === 'log' || kind === 'recorded' || run === this.machine.run.value;
  }
}
