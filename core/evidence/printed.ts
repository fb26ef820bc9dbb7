import { findTickLines, type TickLine } from '../log/tick-line';
import { IDLE_PID, type RunEvent } from '../run/events';

export interface PrintedLine extends TickLine {
  /** Its place in the console, from 1. */
  number: number;
  /** The place in `ticks` of the first tick after it. */
  before: number;
  /** Those who had the CPU between the ticks on either side of it. */
  nearby: ReadonlySet<number>;
}

export interface SeenTick {
  /** Of its event, and of the last pick before it. */
  index: number;
  pickIndex: number;
  tick: number;
  pid: number;
  name: string;
}

const MAX_LINE_LENGTH = 400;

/** A run's tick lines, set beside the ticks that they tell of. */
export class PrintedLines {
  readonly lines: PrintedLine[] = [];
  readonly ticks: SeenTick[] = [];
  private readonly names = new Map<number, string>();

  private unfinished = '';
  private number = 1;
  private pickIndex = 0;
  private nearby = new Set<number>();

  add(event: RunEvent, index: number): void {
    if (event.kind === 'spawn' || event.kind === 'rename') this.names.set(event.pid, event.name);
    // A kernel may forget its newline, so a tick or a pick ends a record too. Idleness does not:
    // it is noticed between slices, when `scheduler()` may be half way through a line.
    const isPick = event.kind === 'run' && event.pid !== IDLE_PID;
    if (isPick || event.kind === 'tick') this.endRecord();
    if (isPick) {
      this.nearby.add(event.pid);
      this.pickIndex = index;
    }
    if (event.kind === 'tick') {
      const { tick, pid } = event;
      this.ticks.push({
        index,
        pickIndex: this.pickIndex,
        tick,
        pid,
        name: this.names.get(pid) ?? '',
      });
      this.nearby = new Set([pid]);
    }
    if (event.kind !== 'console') return;
    event.text.split('\n').forEach((piece, at) => {
      if (at > 0) {
        this.endRecord();
        this.number++;
      }
      this.unfinished = (this.unfinished + piece).slice(-MAX_LINE_LENGTH);
    });
  }

  /**
   * The line of each tick that has one. A kernel prints either after a tick or, in `scheduler()`,
   * before it: whichever names the right process more often.
   */
  byTick(): Map<SeenTick, PrintedLine> {
    const pair = (offset: number): Map<SeenTick, PrintedLine> => {
      const pairs = new Map<SeenTick, PrintedLine>();
      for (const line of this.lines) {
        const tick = this.ticks[line.before + offset];
        if (tick?.pid === line.pid && (offset === 0 || !pairs.has(tick))) pairs.set(tick, line);
      }
      return pairs;
    };
    const [after, ahead] = [pair(-1), pair(0)];
    return ahead.size > after.size ? ahead : after;
  }

  private endRecord(): void {
    const text = this.unfinished;
    this.unfinished = '';
    if (text === '') return;
    const { number, nearby } = this;
    for (const line of findTickLines(text)) {
      this.lines.push({ ...line, number, before: this.ticks.length, nearby });
    }
  }
}
