import { IDLE_PID, type RunEvent } from '../../core/run/events';
import { printableOnly } from '../../core/text/terminal';

const RESET = '\x1b[39m';

/** Turns events into terminal text, in which a tick's line has the colour of its process. */
export class ConsoleText {
  private tick = { at: NaN, pid: IDLE_PID };

  render(events: RunEvent[], colourOf: (pid: number) => string): string {
    let text = '';
    for (const event of events) {
      if (event.kind === 'tick') this.tick = event;
      if (event.kind !== 'console') continue;
      // Saved runs and logs come from outside, so they are cleaned here as well.
      const printed = printableOnly(event.text);
      const isTickLine = event.at === this.tick.at && this.tick.pid !== IDLE_PID;
      text += isTickLine ? colourCode(colourOf(this.tick.pid)) + printed + RESET : printed;
    }
    return text;
  }
}

function colourCode(colour: string): string {
  const rgb = parseInt(colour.slice(1), 16);
  return `\x1b[38;2;${rgb >> 16};${(rgb >> 8) & 0xff};${rgb & 0xff}m`;
}

export function countNewlines(text: string): number {
  return text.split('\n').length - 1;
}

/** The index from which the events before `end` print at least this many lines, or 0. */
export function startOfLastLines(events: RunEvent[], end: number, lines: number): number {
  let found = 0;
  for (let index = end - 1; index > 0; index--) {
    const event = events[index];
    if (event?.kind === 'console') found += countNewlines(event.text);
    if (found > lines) return index;
  }
  return 0;
}
