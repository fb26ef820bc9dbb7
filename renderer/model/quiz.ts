import { batch, computed, signal } from '@preact/signals';
import { checkRecording } from '../../core/check/check-recording';
import type { Finding } from '../../core/check/verdict';
import { markGuess, picksOf, type Marked, type Pick } from '../../core/lab/picks';
import type { RunEvent } from '../../core/run/events';
import { Recording } from '../../core/run/recording';
import type { Machine } from './machine';
import type { Navigation } from './navigation';
import type { Requests } from './requests';
import { Run } from './run';
import { HANDOUT_SCRIPT, type Stage } from './stage';
import { specOf } from './subject';

/** Keeps a kernel whose jobs never end from holding up the first question. */
const MAX_TICKS = 200;

export interface Round {
  /** It holds only what has been revealed, so no pane can show the future. */
  run: Run;
  /** What was on screen before. */
  from: Run | null;
  events: RunEvent[];
  picks: Pick[];
  /** The first fault of the whole run. */
  finding: Finding | null;
  number: number;
  answer: (Marked & { guess: number }) | null;
  right: number;
}

/** "Who runs next?": a real run is revealed pick by pick, each after a guess. */
export class Quiz {
  private readonly latest = signal<Round | null>(null);
  /** Null unless its run is on screen. */
  readonly round = computed(() =>
    this.latest.value?.run === this.stage.opened.value ? this.latest.value : null,
  );

  constructor(
    private readonly requests: Requests,
    private readonly navigation: Navigation,
    private readonly machine: Machine,
    private readonly stage: Stage,
  ) {}

  /** On the run on screen. A machine that has no finished run of several jobs runs the handout's test. */
  start(): Promise<void> {
    this.navigation.show('run');
    return this.requests.ask(
      { label: 'Finding the scheduler’s picks…', follows: true },
      async () => {
        const round = this.round.peek();
        const from = round ? round.from : this.stage.opened.peek();
        const live = this.machine.run.peek();
        let recording = (from ?? live)?.recording;
        if (!recording) throw new Error('No kernel is running, so there is nothing to ask about.');
        const isUnfinished = this.machine.status.peek().hasJobs;
        if (live && !from && (isUnfinished || picksOf(recording).picks.length === 0)) {
          const last = isUnfinished && recording.commands.findLast(({ line }) => line.trim());
          const script = { lines: last ? [last.line] : HANDOUT_SCRIPT.lines, ticks: MAX_TICKS };
          ({ recording } = await this.machine.record(
            specOf(live.origin, recording.policy),
            script,
          ));
        }
        this.begin(recording, from);
      },
    );
  }

  guess(pid: number): void {
    const round = this.round.peek();
    const pick = round?.picks[round.number];
    if (!round || !pick || round.answer) return;
    batch(() => {
      reveal(round, pick.end);
      const marked = markGuess(round.run.recording, pick, pid, round.finding);
      const right = round.right + Number(marked.mark !== 'wrong');
      this.latest.value = { ...round, answer: { ...marked, guess: pid }, right };
    });
  }

  /** On to the next question, or after the last to the end of the run. */
  next(): void {
    const round = this.round.peek();
    if (!round?.answer) return;
    batch(() => {
      reveal(round, round.picks[round.number + 1]?.index ?? Infinity);
      this.latest.value = { ...round, number: round.number + 1, answer: null };
    });
  }

  end(): Promise<void> {
    return this.stage.show(this.round.peek()?.from ?? null);
  }

  private begin(recording: Recording, from: Run | null): void {
    const { events, picks } = picksOf(recording);
    const [first] = picks;
    const noChoice = 'In this run the scheduler never chooses between two jobs.';
    if (!first) throw new Error(recording.failure?.message ?? noChoice);
    const { finding } = checkRecording(recording);
    const run = new Run(
      { kind: 'recorded', name: 'Who runs next?', followsCourse: false },
      new Recording(recording.source, recording.policy, events.slice(0, first.index)),
    );
    batch(() => {
      this.latest.value = { run, from, events, picks, finding, number: 0, answer: null, right: 0 };
      this.stage.takeRun(run);
    });
  }
}

function reveal({ run, events }: Round, end: number): void {
  run.forgetPlace();
  run.extend(events.slice(run.recording.seen.length, end));
}
