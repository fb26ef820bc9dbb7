/** Questions about the search for the process that runs next. */
import type { Line } from '../outline';
import type { Stay, Visit } from '../trace';
import type { Clue } from './clues';
import { switches } from './code';
import { afterPick } from './facts';
import type { History } from './history';
import type { Case } from './moves';

/** What should have decided between two processes. */
export type Ground = 'queue' | 'place' | 'state';

const LEVEL_WORD = /level|lvl|prio|^(q|queue|rank)(_?(num|id|idx|no))?$/i;

/** Which lines chose `ran`, and passed over `due`? */
export function pick(one: Case, ran: number, due: number, ground: Ground): Clue[] {
  const { history, clues } = one;
  const stay = lastSearch(one);
  if (!stay) return [];
  const picked = stay.events.find(({ event }) => event.kind === 'run' && event.pid === ran);
  const lines = searchIn(stay, history, picked?.moment);
  const levels = levelVariables([...lines.keys()], history);
  const reads = (visit: Visit, pid: number): boolean => history.looksAt(visit, pid);
  const lastLook = Math.max(
    ...[...lines.values()].map((visits) => visits.findLast((it) => reads(it, due))?.moment ?? 0),
  );
  return [...lines].flatMap(([line, visits]) => {
    const look = visits.findLast((it) => reads(it, due));
    const shown = look ?? visits.findLast((it) => reads(it, ran)) ?? visits.at(-1);
    const looks = look && (look.moment === lastLook ? 'last' : 'earlier');
    const isAfterTurn = visits.every((it) => history.isAfterSwitch(history.linesOf(it)));
    const weight = weightOf(line, { ground, levels, looks }, history) * (isAfterTurn ? 0.75 : 1);
    return clues.test(line, stay, weight, () => afterPick(ran, due), shown?.moment);
  });
}

/** Whether the last search looked at anything that the scheduler has added. */
export function searchUsesState(one: Case): boolean {
  const { history } = one;
  const stay = lastSearch(one);
  const lines = stay ? [...searchIn(stay, history).keys()] : [];
  return lines.some((line) => history.setting.code.stateIn(line).length > 0);
}

function weightOf(
  line: Line,
  { ground, levels, looks }: { ground: Ground; levels: Set<string>; looks?: 'last' | 'earlier' },
  history: History,
): number {
  const { code } = history.setting;
  const names = code.namesIn(line);
  const isRoutine = line.test === 'if' && code.isRoutineTest(line);
  const state = isRoutine ? [] : code.stateBehind(line);
  const isOfLevel =
    !isRoutine && [...names, ...state].some((it) => levels.has(it) || history.isQueueField(it));
  const isOfPlace = state.some((it) => !history.isQueueField(it) && !history.counters.has(it));
  const isOfState = names.includes('.state');
  const setsLevel = [...line.assigns].some((name) => levels.has(name));
  // Such a function says which of two processes goes first.
  const isComparison =
    !line.test && line.leaves === 'return' && /[<>]|[=!]=/.test(line.code.replaceAll('->', ''));

  let weight = setsLevel ? 0.75 : isOfPlace ? 0.5 : 0.2;
  if (isComparison) weight = 1;
  else if (line.test) {
    weight = isOfLevel || isOfPlace || isOfState || code.leadsToSwitch(line) ? 0.8 : 0.6;
    if (setsLevel) weight += 0.15;
    if (line.test === 'loop' && line.governs.some(switches)) weight += 0.1;
    if (looks) weight += 0.1;
  }
  // The rules leave a search nothing to remember from the last one, beyond the queues.
  if (ground === 'queue' && remembers(line, history)) return 1;
  if (ground === 'state') {
    const guardsSwitch = line.governs.some((it) => !it.test && code.leadsToSwitch(it));
    return Math.min(1, weight * (isOfState || guardsSwitch ? 1.25 : 0.5));
  }
  const fits = ground === 'queue' ? isOfLevel : !isRoutine && (isOfPlace || !isOfLevel);
  const rejects = looks === 'last' && (line.test || isComparison) && !isRoutine;
  return Math.max(Math.min(1, weight * (fits ? 1 : 0.65)), rejects ? 0.95 : 0);
}

function remembers({ names, assigns }: Line, { deeds }: History): boolean {
  return deeds.some(
    ({ role, name, named }) =>
      role === 'pick' && named.path === name && names.has(name) && !assigns.has(name),
  );
}

function lastSearch({ history, decision }: Case): Stay | undefined {
  return history.stays.findLast(
    ({ start, visits }) =>
      start <= decision.start && visits.some((it) => history.isInPick(history.linesOf(it))),
  );
}

function searchIn(stay: Stay, history: History, until = stay.end): Map<Line, Visit[]> {
  const isPart = (visit: Visit): boolean =>
    visit.moment <= until && history.isInPick(history.linesOf(visit));
  const lines = [...history.ranIn(stay)].map(
    ([line, visits]) => [line, visits.filter(isPart)] as const,
  );
  return new Map(lines.filter(([, visits]) => visits.length > 0));
}

/** The local variables that say which queue is searched: by their name, or as they index or match state. */
function levelVariables(lines: Line[], { setting: { code } }: History): Set<string> {
  const locals = lines.flatMap(({ assigns }) => [...assigns]).filter((it) => /^\w/.test(it));
  const ofState = lines.filter((line) => code.stateIn(line).length > 0).map((it) => it.code);
  const selects = (name: string): boolean => {
    const pattern = new RegExp(`(?<!\\]|proc)\\[${name}\\]|==\\s*${name}\\b(?!\\s*->)`);
    return ofState.some((text) => pattern.test(text));
  };
  return new Set(locals.filter((name) => LEVEL_WORD.test(name) || selects(name)));
}
