/** What a tutor would ask of the trace. Each question gives the lines that answer it. */
import type { QueueSet } from '../../own-kernel/queue-sets';
import { IDLE_PID } from '../../run/events';
import type { Line } from '../outline';
import type { Moment } from '../steps';
import type { Stay, Visit } from '../trace';
import { Clues, isScan, type Clue } from './clues';
import { switches } from './code';
import type { Aspect, Deed, History } from './history';

/** What the move before the last one counts for. */
const OLDER = 0.65;
const MOVES_TRIED = 3;
const TICKS_TO_TRUST = 3;

export class Questions {
  private readonly clues: Clues;

  /** `decision` is the stay that led to the fault. What came after it is no cause. */
  constructor(
    private readonly history: History,
    private readonly decision: Stay,
  ) {
    this.clues = new Clues(history);
  }

  /** Who put the process where it is? */
  lastMoves(pid: number, ...aspects: Aspect[]): Clue[] {
    const moves = this.movesOf(pid).reverse();
    const fits = (deeds: Deed[]): boolean =>
      deeds.some((it) => aspects.includes(this.history.aspectOf(it)));
    const hasFitting = moves.some(fits);
    const chosen = moves
      .filter((it, age) => age === 0 || !hasFitting || fits(it))
      .slice(0, MOVES_TRIED);
    // A move that left the queue as it was may be the very one that should have changed it.
    const misfit = chosen[0] && hasFitting && !fits(chosen[0]) ? 1 : 0;
    return chosen.flatMap((deeds, age) =>
      scaled(
        OLDER ** Math.max(0, age - misfit) * (misfit ? 0.85 : 1),
        this.clues.behind(deeds, aspects),
      ),
    );
  }

  /** Which calls led to its move in the decision itself? None if it did not move. */
  callsToMove(pid: number): Clue[] {
    const deeds =
      this.movesOf(pid).findLast(([it]) => it?.stay === this.decision && it.role === 'move') ?? [];
    const shared =
      deeds[0]?.lines.filter((line) => deeds.every(({ lines }) => lines.includes(line))) ?? [];
    const clues = this.clues.behind(deeds, []);
    return shared.flatMap((line, level) => {
      const clue = clues.find((it) => it.line === line);
      return clue ? { ...clue, weight: 0.8 ** level } : [];
    });
  }

  /** Who took it out of its queue for good, or else last touched it? */
  disturbance(pid: number): Clue[] {
    const moves = this.earlier().filter(({ role }) => role !== 'count');
    const concerns = ({ pids, replaced }: Deed): boolean => [...pids, ...replaced].includes(pid);
    const loss = this.lossOf(pid, moves);
    const stay = loss?.stay ?? moves.findLast(concerns)?.stay;
    const deeds = loss ? [loss] : moves.filter((it) => it.stay === stay && concerns(it));
    return scaled(loss ? 1.5 : 0.8, this.clues.behind(deeds, ['place']));
  }

  /** Those that could run at the end of the decision, by the process table. */
  get waiting(): number[] {
    const { names, memoryAt } = this.history.setting;
    const memory = memoryAt(this.decision.end);
    const { table, state, stateNames } = names.layout ?? {};
    if (!table || !state) return [];
    return Array.from({ length: table.slots }, (_, slot) => slot).flatMap((slot) => {
      const value = memory.read(
        table.address + slot * table.stride + state.offset,
        state.type.size,
      );
      return stateNames?.get(value) === 'RUNNABLE' ? (names.pidIn(slot, memory) ?? []) : [];
    });
  }

  /** Whether the last search for a process looked at anything that the scheduler has added. */
  get pickUsesState(): boolean {
    const { history } = this;
    const stay = this.lastPick();
    return [...(stay ? history.ranIn(stay) : [])].some(
      ([line, visits]) =>
        history.setting.code.stateIn(line).length > 0 && visits.some((it) => this.isInPick(it)),
    );
  }

  /** Where did it get its first place? */
  entry(pid: number, ...aspects: Aspect[]): Clue[] {
    const first = this.history.stays.find(({ events }) =>
      events.some(({ event }) => event.kind === 'run' && event.pid === pid),
    );
    const deeds = this.earlier().filter(
      ({ pids, role, stay, write }) =>
        role === 'move' &&
        pids.includes(pid) &&
        write.moment < (first?.end ?? Infinity) &&
        (stay !== first || stay.entry !== 'timer'),
    );
    const [birth] = deeds;
    const together = deeds.filter(({ stay }) => stay === birth?.stay);
    // The slot is cleared in one function, and the process is queued in another.
    const queued = together.filter(({ lines }) => lines.some((it) => this.isPolicy(it)));
    return this.clues.behind(queued.length > 0 ? queued : together, aspects);
  }

  /** What counted its quantum, and which test said whether that was over? */
  quantum(pid: number): Clue[] {
    const { history, clues } = this;
    const { code } = history.setting;
    const stay = this.lastCharge(pid);
    if (!stay) return [];
    const outcome = (): string => this.outcomeOf(stay, pid);
    const found: Clue[] = [];
    for (const [line, visits] of history.ranIn(stay)) {
      if (history.boostTests.includes(line) || this.isInBoost(visits)) continue;
      const isCounted = [...code.namesIn(line), ...code.stateBehind(line)].some((it) =>
        history.counters.has(it),
      );
      const repeatsSwitch = line.test === 'loop' && !isScan(line) && code.leadsToSwitch(line);
      let weight = 0;
      if (line.test && (isCounted || repeatsSwitch)) weight = 1;
      else if (line.test && this.mayMove(line, visits)) weight = 0.75 * clues.interestOf(line);
      else if (line.test && code.leadsToSwitch(line)) weight = 0.7 * clues.interestOf(line);
      else if ([...line.steps].some((name) => history.counters.has(name))) weight = 0.6;
      if (weight > 0) found.push(...clues.test(line, stay, weight, outcome));
    }
    const fills = this.earlier().filter(
      (deed) =>
        deed.role !== 'count' &&
        history.aspectOf(deed) === 'quantum' &&
        (deed.named.slot === undefined || deed.pids.includes(pid)),
    );
    // The quantum that has just ended was filled before this stay.
    const [fill, refill] = [fills.findLast((it) => it.stay.start < stay.start), fills.at(-1)];
    if (fill) found.push(...scaled(0.95, clues.behind([fill], ['quantum'])));
    if (refill && refill !== fill) found.push(...scaled(0.75, clues.behind([refill], ['quantum'])));
    return found;
  }

  /** Which tests could have moved it when it was last charged? */
  testsAtCharge(pid: number): Clue[] {
    const { history, clues } = this;
    const stay = this.lastCharge(pid);
    if (!stay) return [];
    const outcome = (): string => this.outcomeOf(stay, pid);
    return [...history.ranIn(stay)].flatMap(([line, visits]) => {
      const isMine = !history.boostTests.includes(line) && !this.isInBoost(visits);
      if (!line.test || !isMine || !this.mayMove(line, visits)) return [];
      const { code } = history.setting;
      const weight =
        clues.interestOf(line) * (line.test === 'loop' || code.isInHelper(line) ? 0.6 : 1);
      const isOfQueue = code.stateBehind(line).some((name) => history.isQueueField(name));
      return clues.test(line, stay, weight * (isOfQueue ? 1 : 0.9), outcome);
    });
  }

  /** Which lines chose `ran`, and passed over `due`? `by` is what should have decided. */
  pick(ran: number, due: number, by: 'queue' | 'place' | 'state'): Clue[] {
    const { history, clues } = this;
    const { code } = history.setting;
    const isPick = (visit: Visit): boolean => this.isInPick(visit);
    const stay = this.lastPick();
    if (!stay) return [];
    const until = this.pickedAt(stay, ran);
    const other = due === IDLE_PID || due === ran ? '' : `, not pid ${due}`;
    const outcome = (): string => `then ${ran === IDLE_PID ? 'nothing' : `pid ${ran}`} ran${other}`;
    const lines = [...history.ranIn(stay)]
      .map(
        ([line, visits]) =>
          [line, visits.filter((it) => it.moment <= until && isPick(it))] as const,
      )
      .filter(([, visits]) => visits.length > 0);
    const levelNames = this.levelVariables(lines.map(([line]) => line));
    const reads = (visit: Visit, pid: number): boolean =>
      visit.loads?.some((it, at) => history.pidAt(at % 2 ? it >>> 0 : it, visit.moment) === pid) ??
      false;
    const rejection = lines
      .flatMap(([, visits]) => visits.filter((it) => due !== IDLE_PID && reads(it, due)))
      .reduce<Visit | null>((last, it) => (it.moment > (last?.moment ?? 0) ? it : last), null);
    return lines.flatMap(([line, visits]) => {
      const names = code.namesIn(line);
      const isRoutine = line.test === 'if' && code.isRoutineTest(line);
      const state = isRoutine ? [] : code.stateBehind(line);
      const isOfLevel =
        !isRoutine &&
        [...names, ...state].some((it) => levelNames.has(it) || history.isQueueField(it));
      const isOfPlace = state.some((it) => !history.isQueueField(it) && !history.counters.has(it));
      const compares =
        line.test !== null ||
        (line.leaves === 'return' && /[<>=!]/.test(line.code.replaceAll('->', '')));
      const setsLevel = [...line.assigns].some((name) => levelNames.has(name));
      const fits = {
        queue: isOfLevel,
        place: (isOfPlace || !isOfLevel) && !isRoutine,
        state:
          names.includes('.state') || line.governs.some((it) => code.leadsToSwitch(it) && !it.test),
      }[by];
      const matters =
        isOfLevel || isOfPlace || names.includes('.state') || code.leadsToSwitch(line);
      let weight = compares ? (matters ? 0.8 : 0.6) : setsLevel ? 0.75 : isOfPlace ? 0.5 : 0.2;
      if (compares && setsLevel) weight += 0.15;
      // Such a function says which of two processes goes first.
      if (compares && line.leaves === 'return' && !line.test) weight = 1;
      if (line.test === 'loop' && line.governs.some(switches)) weight += 0.1;
      const passing = due === IDLE_PID ? undefined : visits.findLast((it) => reads(it, due));
      if (passing && compares) weight += 0.1;
      const telling = passing ?? visits.findLast((it) => reads(it, ran)) ?? visits.at(-1);
      weight *= fits ? (by === 'state' ? 1.25 : 1) : by === 'state' ? 0.5 : 0.65;
      if (passing === rejection && compares && !isRoutine) weight = Math.max(weight, 0.95);
      return clues.test(line, stay, Math.min(1, weight), outcome, telling?.moment);
    });
  }

  /** When was the boost to come? */
  boostTiming(at: number): Clue[] {
    const { history, clues } = this;
    const ticks = history.stays.filter(({ events }) =>
      events.some(({ event }) => event.kind === 'tick' && event.at <= Math.ceil(at)),
    );
    const boosted = this.lastBoost(at)[0]?.stay;
    const found = history.boostTests.flatMap((line, rank): Clue[] => {
      const weight = 0.9 ** rank;
      const stay = ticks.findLast((it) => history.ranIn(it).has(line));
      const why = (): string => 'This test did not run at any of the ticks before the fault.';
      if (!stay)
        return [{ line, weight: weight * 0.9, moment: null, why }, ...this.unreached(line)];
      const isRecent =
        boosted && ticks.slice(-3).includes(boosted) && history.ranIn(boosted).has(line);
      const shown = isRecent ? boosted : stay;
      const outcome = (): string => this.boostOutcome(shown);
      const own = clues.test(line, shown, weight, outcome);
      return [
        ...own,
        ...own
          .slice(0, 1)
          .flatMap((it) => clues.guarding(it, stay, () => `then line ${line.line} ran`)),
      ];
    });
    for (const role of ['count', 'boost', 'move']) {
      const isRead = ({ name }: Deed): boolean =>
        history.boostTests.some((it) => it.names.has(name));
      const last = history.deeds.findLast(
        (it) => it.role === role && it.named.slot === undefined && isRead(it),
      );
      if (last) found.push(...scaled(0.8, clues.behind([last], ['place'])));
    }
    return found;
  }

  /** What did the last boost do? */
  boostWork(at: number, ...aspects: Aspect[]): Clue[] {
    const { history, clues } = this;
    const deeds = this.lastBoost(at);
    const stay = deeds[0]?.stay;
    if (!stay) return [];
    const ofProcesses = deeds.filter(({ pids }) => pids.length > 0);
    const moved = [...new Set(ofProcesses.flatMap(({ pids }) => pids))];
    const outcome = (): string => this.boostOutcome(stay);
    const tests = [...history.ranIn(stay)].flatMap(([line, visits]) => {
      if (!line.test || history.boostTests.includes(line) || !this.isInBoost(visits)) return [];
      const isLink = history.setting.code.isInHelper(line) && !history.isInBoost([line]);
      const weight = !this.mayMove(line, [])
        ? 0.6
        : isLink && !history.setting.code.stateBehind(line).some((it) => history.isQueueField(it))
          ? 0.55
          : 0.95;
      return clues.test(line, stay, weight * Math.max(0.8, clues.interestOf(line)), outcome);
    });
    const each = moved
      .slice(0, 4)
      .map((pid) => ofProcesses.filter(({ pids }) => pids.includes(pid)));
    return [...tests, ...each.flatMap((it) => clues.behind(it, aspects))];
  }

  /** What did the scheduler do when the process last took one of these states? */
  stateChange(pid: number, ...states: string[]): Clue[] {
    const { history, clues, decision } = this;
    const { names, code } = history.setting;
    const { layout } = names;
    if (!layout) return [];
    for (const stay of history.stays.filter(({ start }) => start <= decision.start).reverse()) {
      const write = stay.writes.findLast(
        ({ address, after, before, moment }) =>
          (address - layout.table.address) % layout.table.stride === layout.state.offset &&
          history.pidAt(address, moment) === pid &&
          layout.stateNames.get(before) !== (states.includes('RUNNABLE') ? 'RUNNING' : '') &&
          states.includes(layout.stateNames.get(after) ?? ''),
      );
      if (!write) continue;
      const state = layout.stateNames.get(write.after);
      const [setter] = history.linesOf(write);
      const outcome = (): string => `pid ${pid} had just become ${state}`;
      const isNear = (visit: Visit): boolean =>
        !this.isInPick(visit) &&
        (!setter || history.linesOf(visit).some((it) => it.function === setter.function));
      return [...history.ranIn(stay)].flatMap(([line, visits]) => {
        const visit = visits.find((it) => it.moment >= write.moment && isNear(it));
        const touches = code.routine(line.function)?.lines.some((it) => code.leadsToWrite(it));
        if (!visit || (!touches && line !== setter)) return [];
        const weight = code.leadsToWrite(line)
          ? line.test
            ? 1
            : 0.7
          : line.leaves
            ? 0.8
            : line === setter
              ? 0.6
              : 0.3;
        return clues.test(line, stay, weight, outcome, visit.moment);
      });
    }
    return [];
  }

  /** The calls of a function that never ran, and what guards them. */
  private unreached(line: Line): Clue[] {
    const { history, clues, decision } = this;
    const callers = history.setting.code.lines.filter(({ calls }) => calls.has(line.function));
    const tests = [line, ...callers].flatMap((it) =>
      it.test && it !== line ? [it, ...it.guards] : it.guards,
    );
    const outcome = (): string => `line ${line.line} of ${line.function} was not reached`;
    return tests
      .filter((it) => history.ranIn(decision).has(it))
      .flatMap((it) => clues.test(it, decision, 0.9, outcome));
  }

  private lastBoost(at: number): Deed[] {
    const deeds = this.history.deeds.filter(
      ({ role, stay }) =>
        role === 'boost' &&
        (stay.start <= this.decision.start || (stay.events[0]?.event.at ?? Infinity) <= at),
    );
    const last = deeds.findLast(({ pids }) => pids.length > 0) ?? deeds.at(-1);
    return deeds.filter(({ stay }) => stay === last?.stay);
  }

  private earlier(): Deed[] {
    return this.history.deeds.filter(({ stay }) => stay.start <= this.decision.start);
  }

  /** The writes that concern the process, in groups that were made together. */
  private movesOf(pid: number): Deed[][] {
    const moves: Deed[][] = [];
    for (const deed of this.earlier()) {
      // Noting whose turn it is moves nobody.
      const isTurn = deed.named.slot === undefined && !/[[.>]/.test(deed.named.path);
      if (deed.role === 'count' || isTurn || !deed.pids.includes(pid)) continue;
      const last = moves.at(-1);
      const isPart = last?.[0]?.stay === deed.stay && last[0].role === deed.role;
      if (isPart) last.push(deed);
      else moves.push([deed]);
    }
    return moves.filter((deeds) => this.isOwnMove(deeds, pid));
  }

  /** The write after which the process was in none of the arrays or lists that it had been in. */
  private lossOf(pid: number, moves: Deed[]): Deed | undefined {
    const { history, decision } = this;
    const { names, memoryAt } = history.setting;
    const membersAt = (set: QueueSet, moment: Moment): number[] =>
      set
        .read(memoryAt(moment))
        .flat()
        .map((it) => (set.holds === 'pids' ? it : history.pidAt(it, moment)));
    const picks = history.stays.flatMap(({ start, events }) =>
      events.flatMap(({ event }) =>
        event.kind === 'tick' && event.pid !== IDLE_PID && start <= decision.start ? start : [],
      ),
    );
    for (const set of names.layout?.sets ?? []) {
      // A wrong reading of the arrays shows a process twice, or none at all.
      const isSound = picks.slice(0, TICKS_TO_TRUST).every((moment) => {
        const members = membersAt(set, moment);
        return members.length > 0 && new Set(members).size === members.length;
      });
      if (!isSound || membersAt(set, decision.start).includes(pid)) continue;
      const loss = moves.findLast(({ write }) => membersAt(set, write.moment).includes(pid));
      if (loss) return loss;
    }
    return undefined;
  }

  /** Whether a test stands between the tick and a change to some process's place or quantum. */
  private mayMove(test: Line, visits: Visit[]): boolean {
    const { code } = this.history.setting;
    const isOfOthers = visits.length > 4 && !code.isInHelper(test);
    const changesProcess = (line: Line): boolean =>
      code.writes(line) && (line.assigns.size === 0 || /->|\[|\.|^\*/.test(line.code));
    return !isOfOthers && [...code.reach(test)].some(changesProcess);
  }

  private lastPick(): Stay | undefined {
    const { history, decision } = this;
    return history.stays.findLast(
      ({ start, visits }) => start <= decision.start && visits.some((it) => this.isInPick(it)),
    );
  }

  private boostOutcome(stay: Stay): string {
    const deeds = this.history.deeds.filter((it) => it.stay === stay && it.role === 'boost');
    const moved = [...new Set(deeds.flatMap(({ pids }) => pids))];
    return moved.length === 0
      ? 'no boost wrote to any process'
      : `the boost wrote to ${pidList(moved)}`;
  }

  /** Not just a neighbour's link, or a shift to fill a gap. */
  private isOwnMove(deeds: Deed[], pid: number): boolean {
    const [{ stay, role }] = deeds as [Deed];
    const isSubject = stay.events.some(
      ({ event }) =>
        event.kind !== 'run' && event.kind !== 'values' && 'pid' in event && event.pid === pid,
    );
    const hasNumber = deeds.some(
      ({ named }) => named.slot !== undefined && named.type.kind !== 'pointer',
    );
    return role === 'boost' || isSubject || hasNumber || stay.entry !== 'timer';
  }

  private lastCharge(pid: number): Stay | undefined {
    return this.history.lastWith(
      this.decision.start + 1,
      (it) => it.kind === 'tick' && it.pid === pid,
    );
  }

  private outcomeOf({ events }: Stay, pid: number): string {
    const next = events.findLast(({ event }) => event.kind === 'run')?.event;
    if (next?.kind !== 'run' || next.pid === pid) return `pid ${pid} kept the CPU`;
    return next.pid === IDLE_PID ? 'then nothing ran' : `then pid ${next.pid} got the CPU`;
  }

  private pickedAt({ events, end }: Stay, pid: number): Moment {
    return events.find(({ event }) => event.kind === 'run' && event.pid === pid)?.moment ?? end;
  }

  private isInBoost([visit]: Visit[]): boolean {
    return !!visit && this.history.isInBoost(this.history.linesOf(visit));
  }

  private isInPick(visit: Visit): boolean {
    const lines = this.history.linesOf(visit);
    const isPicking = lines.some((it) => it.function === 'scheduler' || it.function === 'pick');
    return isPicking && !this.history.isInBoost(lines);
  }

  /** The local variables that say which queue is searched. */
  private levelVariables(lines: Line[]): Set<string> {
    const { history } = this;
    const { code } = history.setting;
    const locals = new Set(
      lines.flatMap(({ assigns }) => [...assigns]).filter((it) => /^\w/.test(it)),
    );
    return new Set(
      [...locals].filter(
        (name) =>
          /level|lvl|prio|^(q|queue|rank)(_?(num|id|idx|no))?$/i.test(name) ||
          lines.some(
            (line) =>
              code.stateIn(line).length > 0 &&
              new RegExp(`(?<![\\]])\\[${name}\\]|==\\s*${name}\\b(?!\\s*->)`).test(line.code) &&
              !new RegExp(`proc\\[${name}\\]`).test(line.code),
          ),
      ),
    );
  }

  private isPolicy(line: Line): boolean {
    return this.history.setting.code.stateIn(line).length > 0;
  }
}

export function scaled(share: number, clues: Clue[]): Clue[] {
  return clues.map((clue) => ({ ...clue, weight: clue.weight * share }));
}

function pidList(pids: number[]): string {
  const list = new Intl.ListFormat('en-GB').format(pids.toSorted((a, b) => a - b).map(String));
  return `${pids.length === 1 ? 'pid' : 'pids'} ${list}`;
}
