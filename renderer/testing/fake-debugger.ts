import { charged, ran, TWO_JOBS } from '../../core/run/testing/two-jobs';

/** Stands for the debugger's worker. Its moments are lines of proc.c, and ten make a tick. */
export class FakeDebugger {
  /** Every request so far, as `[name, args]`. */
  asked = [];
  /** The run that it holds, or null while there is no process. */
  rerun = null;

  private moment = 0;

  constructor(private wait: (most: number) => Promise<unknown>) {}

  argsOf(name: string) {
    return this.asked.filter(([it]) => it === name).map(([, args]) => args);
  }

  readonly handlers = {
    'debugger.ask': this.task('ask', ({ rerun, question }) => {
      this.rerun = rerun;
      this.moment = 10 * (question.at ?? 14);
      const suspect = { file: 'trap.c', line: 9, function: 'trap', why: '', moment: null };
      return { suspects: question.kind === 'time' ? [] : [suspect], view: this.view() };
    }),
    'debugger.move': this.task('move', ({ move }) => {
      if (move.kind === 'step') this.moment += move.back ? -1 : 1;
      else if (move.kind === 'time') this.moment = 10 * move.at;
      else this.moment = move.moment ?? this.moment;
      return this.view();
    }),
    'debugger.source': this.task('source', (file) => ({ file, text: `// ${this.rerun.hash}` })),
    'debugger.series': this.task('series', () => [{ at: 0, text: `${this.rerun.tape.slices}` }]),
    'debugger.branch': this.task('branch', () => ({
      events: [...TWO_JOBS.filter(({ at }) => at <= 15), ran(15, 4, 2), ...charged(16, 4, 2)],
      tape: { ...this.rerun.tape, slices: 7 },
    })),
    'debugger.close': () => {
      this.asked.push(['close']);
      this.rerun = null;
    },
  };

  /** It answers even after a close, as a reply that was already on its way does. */
  private task(name: string, answer) {
    return async (args) => {
      this.asked.push([name, args]);
      if (name !== 'ask' && !this.rerun) throw new Error('The debugger’s process has stopped.');
      const result = answer(args);
      await this.wait(name === 'ask' ? 1000 : 40);
      return result;
    };
  }

  private view() {
    const [{ moment }, at] = [this, Math.floor(this.moment / 10)];
    return {
      moment,
      stay: { start: 10 * at, at, summary: '', lines: [] },
      stack: [{ file: 'proc.c', line: moment, function: 'scheduler' }],
      changes: [],
      variables: { processes: { columns: [], rows: [] }, globals: [], locals: [] },
      notes: [],
    };
  }
}
