/** A clue is a line with a weight and a fact. From one, this follows a value or a test back to others. */
import type { Line } from '../outline';
import type { Moment } from '../steps';
import type { Stay } from '../trace';
import { computes, isScan } from './code';
import { judgeConstant } from './constants';
import { effectOf, readBy, resultOf, when } from './facts';
import type { Aspect, Deed, History } from './history';

export interface Clue {
  line: Line;
  /** Up to 1, for a line that does just what the question is about. */
  weight: number;
  /** Null for a line that did not run. */
  moment: Moment | null;
  why(): string;
}

/** What came of a test, starting in lower case. */
type Outcome = () => string;

/** How much of a clue's weight goes to what it leads to. */
const SHARE = {
  tool: 0.92,
  helper: 0.9,
  /** Linking and shifting take many lines, and a fault is more often in the choice of the helper. */
  link: 0.78,
  caller: 0.78,
  helpersCaller: 0.97,
  /** A line that only passes on what it was given. */
  plain: 0.6,
  plainCall: 0.8,
  otherAspect: 0.45,
  guard: 0.8,
  furtherGuard: 0.75,
  routine: 0.45,
  local: 0.85,
  result: 0.75,
  earlierWrite: 0.5,
  setUp: 0.85,
  oddConstant: 1.02,
  expectedConstant: 0.3,
  twin: 0.9,
};
/** A clue that counts for less is not shown, and is not followed. */
export const LEAST_WEIGHT = 0.2;
const HARDWARE = /(^|\/)(traps|mmu|memlayout|syscall)\.h$/;
const MAX_DEPTH = 2;
const MAX_SETTERS = 3;

export function scaled(share: number, clues: Clue[]): Clue[] {
  return clues.map((clue) => ({ ...clue, weight: clue.weight * share }));
}

export class Clues {
  /** `subjects` are the processes that the finding is about, whose passes of a loop are quoted. */
  constructor(
    private readonly history: History,
    readonly subjects: number[] = [],
  ) {}

  /** The lines that made these writes, and those that decided whether and with what. */
  behind(deeds: Deed[], aspects: Aspect[], depth = 0): Clue[] {
    const { history } = this;
    const fitting = deeds.filter((it) => aspects.includes(history.aspectOf(it)));
    const shared = sharedCalls(deeds).length;
    const byStack = new Map<string, Deed>();
    for (const deed of deeds) {
      const key = deed.lines.map(({ line }) => line).join();
      if (!byStack.has(key) || deed.write.before !== deed.write.after) byStack.set(key, deed);
    }
    return [...byStack.values()].flatMap((deed) => {
      const { lines, stay, write, name } = deed;
      const fits = fitting.length === 0 || fitting.includes(deed);
      const onlyClears = write.before === 0 && write.after === 0 && !history.isQueueField(name);
      const worth =
        (fits ? 1 : SHARE.otherAspect) * (onlyClears && deeds.length > 1 ? SHARE.plain : 1);
      const parting = Math.max(0, lines.length - 1 - shared);
      return this.sharesOf(deed, parting).flatMap(([line, own, near], level) => {
        const effect = (): string => effectOf(line, deed, deeds, history);
        const subject = level === 0 ? 'this line' : 'the call on this line';
        const why = (): string => `${when(stay, history)} ${subject} ${effect()}.`;
        const visit = level === 0 ? undefined : history.visitOf(line, stay, write.moment);
        const clue = { line, weight: worth * own, moment: visit?.moment ?? write.moment, why };
        const outcome = (): string => `then line ${line.line} ${effect()}`;
        return [
          ...this.withTwins(clue, stay),
          ...this.feeding(clue, stay, depth),
          ...this.guarding({ ...clue, weight: worth * near }, stay, outcome, depth),
        ];
      });
    });
  }

  /** A line that ran in the stay, at its last pass up to `until` or about a subject, and what it used. */
  test(line: Line, stay: Stay, weight: number, outcome: Outcome, until?: Moment): Clue[] {
    const moment = until ?? this.history.passAbout(line, stay, this.subjects) ?? stay.end;
    const clue = this.passed(line, stay, weight, outcome, moment);
    return [clue, ...this.feeding(clue, stay)];
  }

  guarding({ line, weight, moment }: Clue, stay: Stay, outcome: Outcome, depth = 0): Clue[] {
    return line.guards.flatMap((guard, further) => {
      const share = SHARE.guard * SHARE.furtherGuard ** further * this.interestOf(guard);
      const clue = this.passed(guard, stay, weight * share, outcome, moment ?? stay.end);
      return [clue, ...this.feeding(clue, stay, depth)];
    });
  }

  /** Where the values on a line came from. */
  feeding(clue: Clue, stay: Stay, depth = 0): Clue[] {
    if (depth >= MAX_DEPTH || clue.weight < LEAST_WEIGHT) return [];
    return [
      ...this.withinCall(clue, stay, depth),
      ...this.constantsOf(clue),
      ...(depth === 0 ? this.writersOf(clue, stay) : []),
    ];
  }

  /** Tests of a process's state or of a null pointer are in every kernel, and seldom wrong. */
  interestOf(test: Line): number {
    const { code } = this.history.setting;
    if (test.test && code.isRoutineTest(test)) return SHARE.routine;
    if (isScan(test)) return SHARE.plain;
    return code.stateBehind(test).length > 0 ? 1 : SHARE.tool;
  }

  /**
   * For each line of a write's stack, what it counts for, and what the tests around it count for.
   * The function in which the writes of a move part ways speaks of the policy. Those below it are
   * tools, and those above it only call it, unless it is a helper that they chose among others.
   */
  private sharesOf({ lines, named }: Deed, parting: number): [Line, own: number, near: number][] {
    const { code } = this.history.setting;
    let near = 1;
    return lines.map((line, level) => {
      const below = lines[level - 1];
      if (level > parting && below) {
        const callsHelper = code.isInHelper(below);
        if (callsHelper) near *= SHARE.helpersCaller;
        else near *= code.isInPolicy(line) ? SHARE.caller : SHARE.plain;
        return [line, near * (callsHelper || computes(line) ? 1 : SHARE.plainCall), near];
      }
      const isHelper = code.isInHelper(line);
      const tool = SHARE.tool ** (parting - level) * (isHelper ? SHARE.helper : 1);
      if (named.type.kind === 'pointer' && (level < parting || isHelper))
        return [line, tool * SHARE.link, tool * SHARE.plainCall];
      const isTelling = computes(line) || (level === parting && !isHelper);
      return [line, tool * (isTelling ? 1 : SHARE.plain), tool];
    });
  }

  private passed(line: Line, stay: Stay, weight: number, outcome: Outcome, until: Moment): Clue {
    const { history } = this;
    const visit = history.visitOf(line, stay, until);
    const what = { loop: 'this loop', if: 'this test', none: 'this line' }[line.test ?? 'none'];
    const why = (): string => {
      const opening = when(stay, history);
      // The optimiser may have left no instruction of the line.
      if (!visit) return `${opening} ${outcome().replace(/^then /, '')}, and ${what} guards that.`;
      const read = readBy(line, visit, stay, history);
      const result = resultOf(line, visit, stay, history);
      // What a loop read in one of its rounds says less than how many there were.
      const isRead = read && (line.test !== 'loop' || !result || result.includes(' no '));
      const facts = [isRead && `read ${read}`, result].filter(Boolean).join(' and ') || 'ran';
      return `${opening} ${what} ${facts}, and ${outcome()}.`;
    };
    return { line, weight, moment: visit?.moment ?? null, why };
  }

  /** The optimiser makes one copy of lines that do the same, and gives it the number of either. */
  private withTwins(clue: Clue, stay: Stay): Clue[] {
    const { history } = this;
    const { code, isOptimised } = history.setting;
    const { line } = clue;
    const others = isOptimised ? (code.routine(line.function)?.lines ?? []) : [];
    const twins = others.filter((it) => it !== line && it.code === line.code);
    const isPassedOver = (twin: Line): boolean =>
      twin.guards.some((guard) => !history.ranIn(stay).has(guard));
    const all = [line, ...twins.filter((it) => !isPassedOver(it))];
    if (all.length === 1) return [clue];
    return all.map((it) => {
      const other = it === line ? all[1] : line;
      const doubt = `The optimiser may have merged it with line ${other?.line}, so that either ran.`;
      const weight = clue.weight * (it === line ? 1 : SHARE.twin);
      return {
        line: it,
        weight,
        moment: it === line ? clue.moment : null,
        why: () => `${clue.why()} ${doubt}`,
      };
    });
  }

  /** The lines that gave the function's own variables their values, and the results of the line's calls. */
  private withinCall({ line, weight, moment }: Clue, stay: Stay, depth: number): Clue[] {
    const { history } = this;
    const { code } = history.setting;
    const follow = (source: Line, share: number, fact: string): Clue[] => {
      const visit = history.visitOf(source, stay, source.leaves ? stay.end : (moment ?? stay.end));
      if (source === line || !visit) return [];
      const why = (): string => `${when(stay, history)} this line ${fact} ${placeOf(line)} used.`;
      const clue = { line: source, weight: weight * share, moment: visit.moment, why };
      const outcome = (): string => `then line ${source.line} ran`;
      return [
        clue,
        ...this.feeding(clue, stay, depth + 1),
        ...this.guarding(clue, stay, outcome, depth + 1),
      ];
    };
    const locals = [...line.names].filter((it) => !it.startsWith('.') && !code.state.has(it));
    const assignments = (code.routine(line.function)?.lines ?? []).flatMap((source) => {
      const name = locals.find((it) => source.assigns.has(it));
      const share = computes(source) && !isScan(source) ? SHARE.local : SHARE.routine;
      return name ? follow(source, share, `ran. It assigns ${name}, which`) : [];
    });
    const results = [...line.calls].flatMap((name) =>
      (code.routine(name)?.lines ?? [])
        .filter((it) => it.leaves === 'return' && !/return\s*;/.test(it.code))
        .flatMap((it) =>
          follow(
            it,
            SHARE.result * (computes(it) ? 1 : SHARE.plain),
            `ran in ${name}, whose result`,
          ),
        ),
    );
    return [...assignments, ...results];
  }

  private constantsOf({ line, weight }: Clue): Clue[] {
    const { code, policy } = this.history.setting;
    return code.namesIn(line).flatMap((name) => {
      const constant = judgeConstant(name, code.definitionOf(name), policy);
      if (!constant || constant.line === line || HARDWARE.test(constant.line.file)) return [];
      // A variable's first value matters little once it has changed, unless it times the first boost.
      const stands = !this.history.written.has(name) || this.history.isOfBoost(name);
      const share = constant.isOdd && stands ? SHARE.oddConstant : SHARE.expectedConstant;
      const why = (): string => `This line defines ${name}, which ${placeOf(line)} used.`;
      return { line: constant.line, weight: weight * share, moment: null, why };
    });
  }

  /** The lines that last wrote what this one read. What was set up before the history is found by name. */
  private writersOf({ line, weight, moment }: Clue, stay: Stay): Clue[] {
    const { history } = this;
    const { code } = history.setting;
    const visit = moment === null ? undefined : history.visitOf(line, stay, moment);
    return (visit ? history.loadsOf(line, visit, stay) : []).flatMap(
      ({ named, moment: readAt }) => {
        const name = code.stateName(named);
        if (name === null) return [];
        const deed = history.deeds.findLast(
          (it) => it.named.path === named.path && it.write.moment < readAt,
        );
        if (deed) {
          const clues = deed.role === 'count' ? [] : this.behind([deed], [], MAX_DEPTH);
          return scaled(weight * SHARE.earlierWrite, clues);
        }
        if (history.written.has(name) || named.slot !== undefined) return [];
        const setters = code.lines.filter(({ assigns }) => assigns.has(name));
        const subscript = /\[\d+\]/.exec(named.path)?.[0] ?? '';
        const exact = setters.filter((it) => it.code.includes(subscript));
        const why = (): string =>
          `This line assigns ${named.field}, which ${placeOf(line)} read. Nothing wrote it in the ticks before the fault.`;
        return (exact.length > 0 ? exact : setters).slice(0, MAX_SETTERS).flatMap((source) => {
          const clue = { line: source, weight: weight * SHARE.setUp, moment: null, why };
          return [clue, ...this.constantsOf(clue)];
        });
      },
    );
  }
}

/** The lines that are on the stacks of all the writes, innermost first. */
export function sharedCalls(deeds: Deed[]): Line[] {
  const stacks = deeds.map(({ lines }) => lines.toReversed());
  const [first = []] = stacks;
  const parting = first.findIndex((line, depth) => stacks.some((it) => it[depth] !== line));
  return first.slice(0, parting < 0 ? undefined : parting).reverse();
}

function placeOf({ line, function: name }: Line): string {
  return name ? `line ${line} of ${name}` : `line ${line}`;
}
