import { IDLE_PID, type RunEvent } from '../run/events';
import { PrintedLines } from './printed';

/**
 * Fills in who ran, for a kernel whose process table cannot be read: each tick goes to the process
 * of the line that follows it. The tick is held back until that line has come.
 */
export class LineEvents {
  private readonly printed = new PrintedLines();
  private readonly known = new Set<number>();
  private held: RunEvent[] = [];
  private releasedUntil = 0;
  private linesUsed = 0;

  add(event: RunEvent): RunEvent[] {
    this.printed.add(event, 0);
    const [tick] = this.held;
    if (event.kind === 'tick' && !tick) this.linesUsed = this.printed.lines.length;
    else if (!tick) {
      this.releasedUntil = event.at;
      return [event];
    }
    this.held.push(event);
    if (tick?.kind !== 'tick' || (event.kind !== 'run' && event.kind !== 'failure')) return [];

    const line = this.printed.lines[this.linesUsed];
    const rest = this.held.splice(0).slice(1);
    const at = Math.max(this.releasedUntil, tick.at - 1);
    this.releasedUntil = event.at;
    if (!line || line.pid === IDLE_PID) return [tick, ...rest];
    const { pid, name } = line;
    const place = { pid, queue: null, left: null, at };
    const arrival: RunEvent[] = [
      { kind: 'spawn', pid, parent: 0, name, at },
      { kind: 'queue', ...place, cause: 'seen', front: false },
    ];
    const isNew = this.known.size < this.known.add(pid).size;
    return [...(isNew ? arrival : []), { kind: 'run', ...place }, { ...tick, pid }, ...rest];
  }
}
