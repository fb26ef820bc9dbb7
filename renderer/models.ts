import { signal, type Signal } from '@preact/signals';
import type { Basis } from '../core/metrics/metrics';
import type { Desktop as Description } from '../core/protocol/desktop';
import { Marking } from './class/marking';
import { Editor } from './code/editor';
import { Debugger } from './debugger/debugger';
import type { Gateway } from './gateway';
import { Sides } from './lab/compare/sides';
import { Exercises } from './lab/exercises/exercises';
import { LessonProgress } from './lab/lessons/progress';
import { EditedPolicy } from './lab/policy/draft';
import { WorkloadPlan } from './lab/workload/jobs';
import { BuildTests } from './model/build-tests';
import { Desktop } from './model/desktop';
import { Files } from './model/files';
import { Judge } from './model/judge';
import { Machine } from './model/machine';
import { Messages } from './model/messages';
import { Navigation } from './model/navigation';
import { Project } from './model/project';
import { Quiz } from './model/quiz';
import { Requests } from './model/requests';
import { Stage } from './model/stage';
import { Transport } from './model/transport';
import { ChosenRuns } from './report/chosen-runs';
import { CodeState } from './report/code-state';
import { DraftState } from './report/draft-state';
import { Exporter } from './report/exporter';
import { FigureState } from './report/figure-state';
import { ProofState } from './report/proof-state';
import { Notices } from './run/notices';

/**
 * All of the window's state, in reading order: each model knows only those above it. None touches
 * the page, so a test makes them over a gateway of its own.
 */
export class Models {
  readonly messages = new Messages();
  readonly navigation = new Navigation();
  readonly requests = new Requests(this.messages);
  readonly desktop: Desktop;
  readonly machine: Machine;
  readonly project: Project;
  readonly stage: Stage;
  readonly tests: BuildTests;
  readonly judge: Judge;
  readonly transport: Transport;
  readonly quiz: Quiz;

  readonly marking: Marking;
  readonly editedPolicy: EditedPolicy;
  readonly files: Files;
  readonly exercises: Exercises;
  readonly lessons: LessonProgress;
  readonly workload: WorkloadPlan;
  readonly sides: Sides;
  /** Whether Metrics and Compare count in whole ticks. */
  readonly basis: Signal<Basis> = signal('ticks');

  readonly report: DraftState;
  readonly gallery: FigureState;
  readonly code: CodeState;
  readonly proof: ProofState;
  readonly chosenRuns: ChosenRuns;
  readonly exporter: Exporter;

  readonly debugger: Debugger;
  readonly editor: Editor;
  readonly notices: Notices;

  constructor(
    readonly gateway: Gateway,
    description: Description,
  ) {
    const { messages, navigation, requests } = this;
    const desktop = (this.desktop = new Desktop(gateway, messages, description));
    const machine = (this.machine = new Machine(gateway, messages, desktop));
    const project = (this.project = new Project(gateway, messages, desktop, machine));
    const stage = (this.stage = new Stage(
      messages,
      requests,
      navigation,
      desktop,
      machine,
      project,
    ));
    const tests = (this.tests = new BuildTests(gateway, machine, project, stage));
    const judge = (this.judge = new Judge(requests, desktop, machine, project, stage, tests));
    this.transport = new Transport(messages, requests, machine, stage);
    this.quiz = new Quiz(requests, navigation, machine, stage);

    this.marking = new Marking(gateway, messages, navigation, desktop);
    const policy = (this.editedPolicy = new EditedPolicy(gateway, messages, desktop));
    this.files = new Files(gateway, messages, requests, navigation, desktop, project, stage, {
      editPolicy: (file) => policy.loadFile(file),
      checkClass: (path) => void messages.inBackground(() => this.marking.start(path)),
    });
    this.exercises = new Exercises(desktop, stage);
    this.lessons = new LessonProgress(desktop, machine);
    const workload = (this.workload = new WorkloadPlan(desktop, machine));
    this.sides = new Sides(
      requests,
      desktop,
      machine,
      project,
      stage,
      this.files,
      policy,
      workload,
    );

    const report = (this.report = new DraftState(gateway, messages));
    this.gallery = new FigureState(gateway, report);
    this.code = new CodeState(gateway, report, this.gallery);
    this.proof = new ProofState(gateway, report, this.gallery);
    this.chosenRuns = new ChosenRuns(
      gateway,
      messages,
      desktop,
      machine,
      project,
      stage,
      tests,
      judge,
      report,
    );
    this.exporter = new Exporter(gateway, messages, this.chosenRuns);

    this.debugger = new Debugger(
      gateway,
      messages,
      requests,
      navigation,
      desktop,
      machine,
      stage,
      tests,
      this.exercises,
    );
    const editor = (this.editor = new Editor(
      gateway,
      messages,
      navigation,
      project,
      stage,
      report,
    ));
    this.notices = new Notices(navigation, desktop, machine, project, stage, judge, editor);
  }
}
