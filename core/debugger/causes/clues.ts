/** A clue is a line with a weight and a fact. From one, this follows a value or a test back to others. */
import { boostInTicks, quantaInTicks } from '../../policy/policy';
import { count } from '../../text/plural';
import type { Named } from '../names';
import type { Line } from '../outline';
import type { Moment } from '../steps';
import type { Stay, Visit } from '../trace';
import type { Aspect, Deed, History } from './history';

export interface Clue {
  line: Line;
  /** Up to 1, for a line that does just what the question is about. */
  weight: number;
  /** Null for a line that did not run. */
  moment: Moment | null;
  why(): string;
}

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
  stockGuard: 0.45,
  local: 0.85,
  result: 0.75,
  oddConstant: 1.02,
  expectedConstant: 0.3,
  earlierWrite: 0.45,
};
/** A clue that counts for less is not shown, and is not followed. */
export const LEAST_WEIGHT = 0.2;
const MAX_DEPTH = 2;
const MAX_FACTS = 3;
/** A number, a constant's name, arithmetic, a choice or a table. */
const COMPUTES = /\b\d|\b(?!NULL\b)[A-Z][A-Z_\d]+\b|[-+*/%?](?![>\w])|\w[-+*/%]\w|\+\+|--|=.*\[/;

export class Clues {
  constructor(private readonly history: History) {}

  /** Such as "At tick 4". */
  when(stay: Stay): string {
    const { stays, setting } = this.history;
    const last = stays.findLast((it) => it.start <= stay.start && it.events.length > 0);
    const tick = stay.events.find(({ event }) => event.kind === 'tick')?.event.at;
    const at = (tick ?? last?.events.at(-1)?.event.at ?? 0) - setting.origin;
    if (at < 0 || (at === 0 && tick !== undefined)) return 'Before the first command';
    return tick === undefined ? `During tick ${Math.floor(at) + 1}` : `At tick ${at}`;
  }

  /** The lines that made these writes, and those that decided whether and with what. */
  behind(deeds: Deed[], aspects: Aspect[]): Clue[] {
    const { history } = this;
    const fitting = deeds.filter((it) => aspects.includes(history.aspectOf(it)));
    const parting = commonDepth(deeds);
    const byStack = new Map<string, Deed>();
    for (const deed of [...deeds.filter(isIdle), ...deeds.filter((it) => !isIdle(it))].reverse())
      byStack.set(
        deed.lines.map(({ line }) => line).join(),
        byStack.get(deed.lines.map(({ line }) => line).join()) ?? deed,
      );
    return [...byStack.values()].flatMap((deed) => {
      const { lines, stay, write } = deed;
      const fit = fitting.length === 0 || fitting.includes(deed) ? 1 : SHARE.otherAspect;
      const worth =
        fit *
        (isIdle(deed) && deeds.some((it) => !isIdle(it)) && write.after === 0 ? SHARE.plain : 1);
      return this.sharesOf(deed, lines.length - 1 - parting).flatMap(([line, own, near], level) => {
        const effect = (): string => this.effectOf(deed, deeds, line);
        const subject = level === 0 ? 'this line' : 'the call on this line';
        const why = (): string => `${this.when(stay)} ${subject} ${effect()}.`;
        const visit = level === 0 ? undefined : this.visitOf(line, stay, write.moment);
        const clue = { line, weight: worth * own, moment: visit?.moment ?? write.moment, why };
        const outcome = (): string => `then line ${line.line} ${effect()}`;
        const guards = this.guarding({ ...clue, weight: worth * near }, stay, outcome);
        return [clue, ...this.feeding(clue, stay), ...guards];
      });
    });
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
      const computes = this.computes(line);
      const isHelper = code.isInHelper(line);
      if (level > parting && below) {
        const caller = code.isInPolicy(line) ? SHARE.caller : SHARE.plain;
        near *= code.isInHelper(below) ? SHARE.helpersCaller : caller;
      }
      if (level > parting)
        return [
          line,
          near * (computes || (below && code.isInHelper(below)) ? 1 : SHARE.plainCall),
          near,
        ];
      const tool = SHARE.tool ** (parting - level) * (isHelper ? SHARE.helper : 1);
      const isLink = named.type.kind === 'pointer' && (level < parting || isHelper);
      const isTelling = computes || (level === parting && !isHelper);
      return [
        line,
        tool * (isLink ? SHARE.link : isTelling ? 1 : SHARE.plain),
        tool * (isLink ? SHARE.plainCall : 1),
      ];
    });
  }

  /** A test that ran in the stay. `outcome` says what came of it, and starts in lower case. */
  test(line: Line, stay: Stay, weight: number, outcome: () => string, until = stay.end): Clue[] {
    const clue = this.passed(line, stay, weight, outcome, until);
    return [clue, ...this.feeding(clue, stay)];
  }

  private passed(
    line: Line,
    stay: Stay,
    weight: number,
    outcome: () => string,
    until: Moment,
  ): Clue {
    const visit = this.visitOf(line, stay, until);
    const what = line.test === 'loop' ? 'this loop' : line.test ? 'this test' : 'this line';
    const why = (): string => {
      const read = visit && this.readBy(visit, line, stay);
      const deed = read ? `read ${read}` : 'ran';
      // The optimiser may have left no instruction of the line.
      if (!visit)
        return `${this.when(stay)} ${outcome().replace(/^then /, '')}, which ${what} controls.`;
      return `${this.when(stay)} ${what} ${deed}, and ${outcome()}.`;
    };
    return { line, weight, moment: visit?.moment ?? null, why };
  }

  guarding({ line, weight, moment }: Clue, stay: Stay, outcome: () => string, depth = 0): Clue[] {
    return line.guards.flatMap((guard, further) => {
      const share = SHARE.guard * SHARE.furtherGuard ** further * this.interestOf(guard);
      const clue = this.passed(guard, stay, weight * share, outcome, moment ?? stay.end);
      return [clue, ...this.feeding(clue, stay, depth)];
    });
  }

  /** Tests of a process's state or of a null pointer are in every kernel, and seldom wrong. */
  interestOf(test: Line): number {
    const { code } = this.history.setting;
    if (test.test && code.isRoutineTest(test)) return SHARE.stockGuard;
    if (isScan(test)) return SHARE.plain;
    return code.stateBehind(test).length > 0 ? 1 : SHARE.tool;
  }

  /** The last visit up to that moment. */
  visitOf(line: Line, stay: Stay, until: Moment): Visit | undefined {
    const visits = this.history.ranIn(stay).get(line) ?? [];
    const earlier = visits.filter(({ moment }) => moment <= until);
    return earlier.findLast(({ isStop }) => isStop) ?? earlier.at(-1);
  }

  /** Where the values on a line came from: its function's variables, calls, constants and earlier writes. */
  feeding(clue: Clue, stay: Stay, depth = 0): Clue[] {
    if (depth >= MAX_DEPTH || clue.weight < LEAST_WEIGHT) return [];
    const { history } = this;
    const { code } = history.setting;
    const { line, weight, moment } = clue;
    const there = `line ${line.line}${line.function ? ` of ${line.function}` : ''}`;
    const found: Clue[] = [];
    const follow = (source: Line, share: number, fact: string): void => {
      const visit = this.visitOf(source, stay, source.leaves ? stay.end : (moment ?? stay.end));
      if (source === line || !visit) return;
      const why = (): string => `${this.when(stay)} this line ${fact}.`;
      const next = { line: source, weight: weight * share, moment: visit.moment, why };
      const guards = this.guarding(next, stay, () => `then line ${source.line} ran`, depth + 1);
      found.push(next, ...this.feeding(next, stay, depth + 1), ...guards);
    };
    for (const name of line.names) {
      for (const source of code.state.has(name) ? [] : (code.routine(line.function)?.lines ?? [])) {
        if (!source.assigns.has(name) || name.startsWith('.')) continue;
        const share = this.computes(source) && !isScan(source) ? SHARE.local : SHARE.stockGuard;
        follow(source, share, `ran. It assigns ${name}, which ${there} then used`);
      }
      for (const source of line.calls.has(name) ? (code.routine(name)?.lines ?? []) : []) {
        if (source.leaves !== 'return' || /return\s*;/.test(source.code)) continue;
        const share = SHARE.result * (this.computes(source) ? 1 : SHARE.plain);
        follow(source, share, `ran in ${name}, whose result ${there} used`);
      }
      const definition = code.definitionOf(name);
      const share = this.isOdd(definition, name) ? SHARE.oddConstant : SHARE.expectedConstant;
      for (const [index, source] of definition.slice(0, MAX_FACTS).entries()) {
        const why = (): string => `This line defines ${name}, which ${there} used.`;
        const next = {
          line: source,
          weight: weight * share * SHARE.caller ** index,
          moment: null,
          why,
        };
        if (source !== line) found.push(next);
      }
    }
    return found;
  }

  /** Whether a constant has a value that is nowhere in the policy. */
  private isOdd(definition: Line[], name: string): boolean {
    const { policy, code } = this.history.setting;
    const text = definition.map((it) => it.code).join(' ');
    const value = new RegExp(`\\b${name}\\b(?:\\s*\\[[^=]*\\])?\\s*=?\\s*(\\{[^}]*|[^,;}]*)`).exec(
      text,
    )?.[1];
    const numbers = (value?.match(/\b\d+\b/g) ?? []).map(Number);
    const quanta = quantaInTicks(policy);
    if (value?.startsWith('{')) {
      const table = `${numbers.filter((it) => it > 0)}`;
      return table !== '' && table !== `${quanta}` && table !== `${policy.quantaMs}`;
    }
    if (code.state.has(name)) return false;
    const levels = quanta.length;
    const isPeriod = /boost|period|interval|reset/i.test(name);
    const usual = isPeriod
      ? [boostInTicks(policy), policy.boostMs, policy.tickMs]
      : [0, 1, levels - 1, levels, 64, 32, boostInTicks(policy), policy.boostMs, policy.tickMs];
    return numbers.some((it) => !usual.includes(it));
  }

  private computes({ code }: Line): boolean {
    return COMPUTES.test(code.replaceAll('->', '.'));
  }

  /** What the writes that passed through the line did, the given one first. */
  private effectOf(first: Deed, deeds: Deed[], line: Line): string {
    const { names, memoryAt } = this.history.setting;
    const others = deeds.filter((it) => it !== first && it.lines.includes(line) && !isIdle(it));
    const lasting = new Map<string, Deed>();
    for (const deed of [first, ...others]) {
      // A link may be cleared and then set, so each variable is told from its first value to its last.
      const same = deeds.filter(
        (it) => it.named.path === deed.named.path && it.lines.includes(line),
      );
      const { before } = (same[0] ?? deed).write;
      const last = same.at(-1) ?? deed;
      lasting.set(deed.named.path, { ...last, write: { ...last.write, before } });
    }
    const facts = [...lasting.values()].map(({ named, write, stay }) => {
      const memory = memoryAt(stay.end);
      const [change] = names.changesAmong([named], write, write.before, write.after, memory);
      const name = this.nameOf(named, stay.end);
      if (change) return `changed ${name} from ${change.before} to ${change.after}`;
      return `set ${name} to ${names.textAt(named, memoryAt(write.moment + 1))}`;
    });
    const more = facts.length - 2;
    return (
      facts.slice(0, 2).join(' and ') + (more > 0 ? `, and made ${count(more, 'more change')}` : '')
    );
  }

  /** The state that a line read in one pass, which the optimiser may have cut into several visits. */
  private readBy(visit: Visit, line: Line, stay: Stay): string {
    const { names, memoryAt } = this.history.setting;
    const visits = this.history.ranIn(stay).get(line) ?? [];
    const later = visits.slice(visits.indexOf(visit) + 1);
    const end = later.findIndex(({ isStop }) => isStop);
    const facts = new Map<number, string>();
    for (const { loads, moment, site } of [visit, ...later.slice(0, end < 0 ? undefined : end)]) {
      if (site.own[0]?.line !== line.line) continue;
      for (let at = 0; loads && at < loads.length; at += 2) {
        const [address = 0, value = 0] = loads.slice(at, at + 2);
        const named = names.at(address, memoryAt(moment));
        // The optimiser may fetch a value for another line, and give the instruction to this one.
        const isMentioned =
          named && [named.field, `.${named.field}`].some((it) => line.names.has(it));
        if (!isMentioned || facts.has(address)) continue;
        const text = names.text(named, value, memoryAt(moment));
        facts.set(address, `${this.nameOf(named, moment)} (${text})`);
      }
    }
    return new Intl.ListFormat('en-GB').format([...facts.values()].slice(0, MAX_FACTS));
  }

  private nameOf({ path, slot }: Named, moment: Moment): string {
    const { names, memoryAt } = this.history.setting;
    const pid = slot === undefined ? undefined : names.pidIn(slot, memoryAt(moment));
    if (pid === undefined) return path;
    const table = names.table?.path ?? '';
    return path.startsWith(`${table}[`)
      ? `pid ${pid}’s ${path.slice(path.indexOf('].', table.length) + 2)}`
      : `${path}, pid ${pid}’s,`;
  }
}

function isIdle({ write }: Deed): boolean {
  return write.before === write.after;
}

/** A pass over the process table. */
export function isScan({ test, names }: Line): boolean {
  return (
    test === 'loop' &&
    [...names].some((name) => /^(NPROC|MAX_PROCESSES|oldest_process|FOR_EACH\w*)$/.test(name))
  );
}

/** How many calls, from the outermost, all the writes have in common. */
function commonDepth(deeds: Deed[]): number {
  const stacks = deeds.map(({ lines }) => lines.toReversed());
  const [first = []] = stacks;
  const parting = first.findIndex((line, depth) => stacks.some((it) => it[depth] !== line));
  return parting < 0 ? first.length - 1 : parting;
}
