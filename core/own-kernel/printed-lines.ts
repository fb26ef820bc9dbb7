import { numberOfLabel, parseTickLine, queueOfLabel } from '../log/tick-line';
import { MAX_QUEUES, type Policy } from '../policy/policy';
import type { PrintedLine } from './line-comparison';

const MAX_LINE_LENGTH = 400;

/** Finds the tick lines in console text that arrives in pieces. */
export class PrintedLines {
  private unfinished = '';
  private number = 1;
  private countsFromZero = false;

  constructor(private readonly policy: Policy) {}

  add(text: string): PrintedLine[] {
    return text.split('\n').flatMap((piece, index) => {
      const found = index > 0 ? this.flush() : [];
      if (index > 0) this.number++;
      this.unfinished = (this.unfinished + piece).slice(-MAX_LINE_LENGTH);
      return found;
    });
  }

  /** Ends the record, also for a kernel that forgot its newline. */
  flush(): PrintedLine[] {
    const text = this.unfinished;
    this.unfinished = '';
    const line = text === '' ? null : parseTickLine(text);
    return line ? [{ ...line, text, number: this.number, queue: this.queueOf(line.label) }] : [];
  }

  /** A kernel that has printed Q0 means the second queue by Q1, whatever the policy calls it. */
  private queueOf(label: string): number | null {
    const [named, number] = [queueOfLabel(this.policy, label), numberOfLabel(label)];
    if (number === null) return named;
    this.countsFromZero ||= named === null && number === 0;
    const queue = this.countsFromZero ? number + 1 : (named ?? number);
    return queue <= MAX_QUEUES ? queue : null;
  }
}
