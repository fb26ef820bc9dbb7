import { findTickLines, type TickLine } from './tick-line';

export const MAX_LOG_BYTES = 64 * 2 ** 20;

/** What stands between a record and the one before it, from least to most telling. */
export const Between = { Nothing: 0, Heading: 1, Break: 2 } as const;
export type Between = (typeof Between)[keyof typeof Between];

export interface LogRecord extends TickLine {
  /** The line on which it starts, from 1. */
  line: number;
  /**
   * A `Heading` may start a new run. A `Break` is a boot, an omission or a damaged record, and
   * nothing is known across it.
   */
  between: Between;
}

export interface Log {
  records: LogRecord[];
  /** Lines that look like tick lines but cannot be read. */
  damaged: number[];
  /** The line on which a second CPU announced itself. */
  secondCpu: number | null;
  /** The line of a kernel panic. */
  panic: number | null;
  /** Whether a typed command starts programs that use ticks and print no line. */
  otherPrograms: boolean;
  /** How many times `spin` was typed. */
  typedJobs: number;
}

/** `init` and the shell write a character at a time, so their output can land inside a record. */
const INTRUSION = /zombie!\n?|\$ (?=[^\n]{0,40}\bin\s)/g;
const BOOT = /\binit: starting sh|\bcpu0: starting|\bbooting from|^xv6\.\.\./i;
const OMISSION = /^\W{0,3}(?:\.\s?){3,}\W{0,3}$|\b(?:snip|omitted|skipped|truncated)\b/i;
const DAMAGED =
  /\b(?:consumed|has used)\b.{0,30}\d|\d.{0,30}\b(?:consumed|has used)\b|\d ?ms in\b|process \S{1,16} \d+(?: h(?:as?)?(?: [cu]\w*)?)?$/i;
const OTHER_JOB = /^\$ (?=.*[;&])(?:.*[;&|(] *)?(?!spin\b|after \d+ spin\b)[a-z]/;
/** While jobs print, the echo of a command is far from its prompt. */
const TYPED_COMMAND =
  /^(?:\$ )?(?:ls|ps|cat|echo|grep|wc|kill|\w+tests?|stressfs|interactive|phases|gamer|dodge)(?: |$)/;
const HEADING =
  /\bspin \d+ ?(?:[&;]|$)|\b(?:run|test|trial|attempt|experiment|output|result|case|qemu)s?\d*\b|^[-=*#_]{3,}$/i;
const TYPED_JOB = /\bspin \d+ ?(?:[&;]|$)/g;
const LONGEST_LINE_STUDIED = 200;

/** Finds the tick lines in text that `cleanLog` has made plain. */
export function readLog(text: string): Log {
  const log: Log = {
    records: [],
    damaged: [],
    secondCpu: null,
    panic: null,
    otherPrograms: false,
    typedJobs: 0,
  };
  const { joined, removedNewlines } = withoutIntrusions(text);
  const lineAt = lineCounter(joined, removedNewlines);
  let end = 0;
  let spaced = false;
  for (const found of findTickLines(joined)) {
    const { name, pid, ms, inTicks, full, label, sample, start } = found;
    const gap = start - end > 1 ? joined.slice(end, start) : '';
    let between = gap ? study(joined, end, start, lineAt, log) : Between.Nothing;
    // An empty line is a heading of sorts, unless the whole log is double-spaced.
    const wasSpaced: boolean = spaced;
    spaced = gap.indexOf('\n') !== gap.lastIndexOf('\n') && gap.trim() === '';
    if (spaced && !wasSpaced) between = Between.Heading;
    log.records.push({ name, pid, ms, inTicks, full, label, sample, line: lineAt(start), between });
    end = found.end;
  }
  study(joined, end, joined.length, lineAt, log);
  return log;
}

function withoutIntrusions(text: string): { joined: string; removedNewlines: number[] } {
  const removedNewlines: number[] = [];
  let removed = 0;
  const joined = text.replace(INTRUSION, (noise: string, offset: number) => {
    const atLineStart = offset === 0 || text[offset - 1] === '\n';
    if (noise === '$ ' && atLineStart) return noise;
    if (noise.endsWith('\n')) removedNewlines.push(offset - removed);
    removed += noise.length;
    return '';
  });
  return { joined, removedNewlines };
}

/** Gives the line of an offset. Offsets must be asked for in rising order. */
function lineCounter(text: string, removedNewlines: number[]): (offset: number) => number {
  let line = 1;
  let removed = 0;
  let newline = text.indexOf('\n');
  return (offset) => {
    for (; newline >= 0 && newline < offset; newline = text.indexOf('\n', newline + 1)) line++;
    while ((removedNewlines[removed] ?? Infinity) <= offset) removed++;
    return line + removed;
  };
}

/** Looks at the text between two records, and adds what it tells to the log. */
function study(
  text: string,
  from: number,
  to: number,
  lineAt: (offset: number) => number,
  log: Log,
): Between {
  let between: Between = Between.Nothing;
  for (const match of text.slice(from, to).matchAll(/\S[^\n]*/g)) {
    const piece = match[0].slice(0, LONGEST_LINE_STUDIED).trimEnd();
    const line = lineAt(from + match.index);
    const damaged = DAMAGED.test(piece);
    if (damaged && log.damaged.at(-1) !== line) log.damaged.push(line);
    if (/\bcpu[1-9]\d?:/i.test(piece)) log.secondCpu ??= line;
    if (/\bpanic: /.test(piece)) log.panic ??= line;
    log.typedJobs += piece.match(TYPED_JOB)?.length ?? 0;
    const isMidRun = from > 0 && to < text.length;
    if (OTHER_JOB.test(piece) || (isMidRun && TYPED_COMMAND.test(piece))) log.otherPrograms = true;
    if (damaged || BOOT.test(piece) || OMISSION.test(piece)) between = Between.Break;
    else if (between === Between.Nothing && HEADING.test(piece)) between = Between.Heading;
  }
  return between;
}
