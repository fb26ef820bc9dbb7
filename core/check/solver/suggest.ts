import { InputError } from '../../input-error';
import type { Log } from '../../log/read-log';
import { numberOfLabel } from '../../log/tick-line';
import { ticksOf, type LogTick, type LogTicks } from '../../log/ticks';
import { MAX_QUEUES, type Policy } from '../../policy/policy';
import { makePolicy } from '../../policy/policy-file';
import { count } from '../../text/plural';
import { essentialRules } from '../rules';
import type { Suggestion } from '../verdict';
import { judgeLog, type JudgedLog } from './judge-log';
import { HIDDEN_TICKS } from './trace';

const RECORDS_STUDIED = 3000;
const LONGEST_QUANTUM = 200;
/** Each tick that a boost may have waited is one more policy to try. */
const LONGEST_WAIT = 32;

/** A policy in ticks, read off a log, and whether the log shows every number in it. */
interface Guess {
  quanta: number[];
  period?: number;
  promoteAfter?: number;
  promoteTimes?: number;
  isShown: boolean;
}

/** An unbroken run of one job's ticks in one queue. */
interface Stay {
  pid: number;
  queue: number;
  start: number;
  length: number;
  /** Whether it begins a quantum. A job's first may not, nor one that follows a preemption. */
  isFresh: boolean;
  /** The same job's next stay, and the queue of whichever job runs next. */
  next?: Stay;
  nextQueue: number;
}

/**
 * Another policy that the whole log follows, made only of what the log shows. `unclear` says that a
 * log with other labels fits one but leaves some of its numbers open, so there is nothing to offer.
 */
export function suggestPolicy(
  log: Log,
  { ranking, dialect, ticks }: JudgedLog,
  policy: Policy,
): Suggestion | 'unclear' | null {
  const opening = { ...log, records: log.records.slice(0, RECORDS_STUDIED) };
  const { tickMs } = dialect;
  const deepest = ticks.reduce((most, { queue }) => Math.max(most, queue), 0);
  const { boostOrder, preempt, wakeQuantum } = policy;
  const build = (names: string[], guess: Guess): Policy | null =>
    valid({
      ...{ tickMs, names, boostOrder, preempt, wakeQuantum },
      ...{ promoteAfter: guess.promoteAfter, promoteTimes: guess.promoteTimes },
      quantaMs: guess.quanta.map((quantum) => quantum * tickMs),
      boostMs: guess.period ? guess.period * tickMs : null,
    });
  const isForeign = ranking.differs || tickMs !== policy.tickMs;
  let fits = false;
  for (const names of nameLists(ranking.names, deepest, opening, policy)) {
    const lenient = build(names, { quanta: names.map(() => LONGEST_QUANTUM), isShown: false });
    const [read] = lenient ? ticksOf(opening, lenient) : [];
    for (const guess of read ? guesses(read, names.length) : []) {
      const candidate = (guess.isShown || (isForeign && !fits)) && build(names, guess);
      if (!candidate) continue;
      let judged = judgeLog(opening, candidate);
      if (!judged.fault && log.records.length > RECORDS_STUDIED) judged = judgeLog(log, candidate);
      const { fault, doubt, shown } = judged;
      if (fault || doubt || !shown.has('demotion')) continue;
      fits = true;
      if (!guess.isShown || !essentialRules(candidate).every((rule) => shown.has(rule))) continue;
      const message = `The log fits a policy with ${outline(candidate, policy)}.`;
      return { policy: candidate, message };
    }
  }
  return fits ? 'unclear' : null;
}

/** A policy in a phrase, leaving out what it shares with `other`. */
export function outline(policy: Policy, other?: Policy): string {
  const phrases = (of: Policy): string[] => [
    `a ${of.tickMs} ms tick`,
    `queues ${of.names.join(', ')}`,
    `quanta of ${of.quantaMs.join(', ')} ms`,
    of.boostMs === null ? 'no boost' : `a boost every ${of.boostMs} ms`,
    promotionPhrase(of),
  ];
  const shared = other ? phrases(other) : [promotionPhrase({})];
  return phrases(policy)
    .filter((phrase) => !shared.includes(phrase))
    .join('; ');
}

function promotionPhrase({ promoteAfter, promoteTimes }: Partial<Policy>): string {
  if (!promoteAfter) return 'no promotion';
  const limit = promoteTimes ? `, at most ${count(promoteTimes, 'time')}` : '';
  return `promotion after ${count(promoteAfter, 'turn')} in the last queue${limit}`;
}

/** The queues that were reached. Of three with words for names, the lower two may swap. */
function nameLists(names: string[], deepest: number, log: Log, policy: Policy): string[][] {
  const reached = names.slice(0, deepest);
  if (reached.length < deepest || deepest > MAX_QUEUES) return [];
  if (reached.some((name) => numberOfLabel(name) !== null)) return [reached];
  // The policy in force does not fit, so it says little about which name is the top queue's.
  const others = [...ticksOf(log, policy)].flatMap(({ ranking }) =>
    ranking.differs ? [ranking.names] : [],
  );
  const lists = others.length > 0 ? others : [reached];
  return lists.flatMap((list) => (list.length === 3 ? [list, list.slice(0, 2)] : [list]));
}

/** The simplest first: nothing moves up, then a boost, then promotion. */
function* guesses({ ticks }: LogTicks, queues: number): Generator<Guess> {
  const stays = staysOf(ticks);
  const shape = quantaSeen(stays, queues, false);
  const rises = stays.filter(({ queue, next }) => next && next.queue < queue);
  if (rises.length === 0) return yield shape;
  const returns = returnsToTop(stays);
  const gaps = [...returns, ticks.length].map((start, index) => start - (returns[index - 1] ?? 0));
  const distances = gaps.slice(1, -1);
  const [usual] = commonest(distances);
  const keepsTime = distances.filter((gap) => gap === usual).length * 2 > distances.length;
  if (usual) yield { ...shape, period: usual, isShown: shape.isShown && keepsTime };
  if (rises.every(({ queue }) => queue === queues)) yield* promotions(stays, queues);
  // Ticks with no line make a period look shorter, and a boost that waits makes it look longer.
  const longest = Math.max(...gaps);
  const least = Math.max(1, longest - Math.min(Math.max(...shape.quanta), LONGEST_WAIT));
  for (let period = longest + HIDDEN_TICKS; period >= least; period--) {
    yield { ...shape, period, isShown: false };
  }
}

function* promotions(stays: readonly Stay[], queues: number): Generator<Guess> {
  const shape = quantaSeen(stays, queues, true);
  const ticksInLast = new Map<number, number>();
  const times = new Map<number, number>();
  const turns: number[] = [];
  for (const { pid, queue, length, next } of stays) {
    const total = queue === queues ? (ticksInLast.get(pid) ?? 0) + length : 0;
    ticksInLast.set(pid, total);
    if (!next || next.queue >= queue) continue;
    turns.push(Math.ceil(total / (shape.quanta.at(-1) ?? 1)));
    times.set(pid, (times.get(pid) ?? 0) + 1);
  }
  const [promoteAfter] = commonest(turns);
  yield { ...shape, promoteAfter };
  yield { ...shape, promoteAfter, promoteTimes: Math.max(...times.values()) };
}

function staysOf(ticks: readonly LogTick[]): Stay[] {
  const stays: Stay[] = [];
  const latest = new Map<number, Stay>();
  ticks.forEach(({ pid, queue }, start) => {
    const own = latest.get(pid);
    if (own && own === stays.at(-1) && own.queue === queue) own.length++;
    else {
      const before = stays.at(-1);
      if (before) before.nextQueue = queue;
      const isFresh = own ? own.queue !== queue || own.nextQueue >= queue : queue === 1;
      const stay = { pid, queue, start, length: 1, isFresh, nextQueue: 0 };
      if (own) own.next = stay;
      latest.set(pid, stay);
      stays.push(stay);
    }
  });
  return stays;
}

/**
 * Each queue's quantum, from stays that nothing else can have ended. Where there is none, the
 * longest stay will do to learn whether the log fits at all.
 */
function quantaSeen(stays: readonly Stay[], queues: number, promotes: boolean): Guess {
  const guess: Guess = { quanta: [], isShown: true };
  for (let queue = 1; queue <= queues; queue++) {
    const here = stays.filter((stay) => stay.queue === queue);
    const isLast = queue === queues;
    // A job that is alone in the last queue has several quanta in one stay.
    const isShared = here.some((stay, at) => stay.next && (here[at + 1] ?? stay).pid !== stay.pid);
    const endsQuantum = ({ next, nextQueue }: Stay): boolean =>
      isLast
        ? next !== undefined && (nextQueue === queue || (promotes && next.queue === 1))
        : next?.queue === queue + 1;
    const whole = here
      .filter((stay) => stay.isFresh && endsQuantum(stay))
      .map(({ length }) => length);
    const [quantum] = isLast ? whole.sort((a, b) => a - b) : commonest(whole);
    guess.quanta.push(quantum ?? Math.max(1, ...here.map(({ length }) => length)));
    guess.isShown &&= quantum !== undefined && (isShared || !isLast);
  }
  return guess;
}

/** The ticks at which the CPU went back to the top queue, other than for a new job. */
function returnsToTop(stays: readonly Stay[]): number[] {
  const known = new Set<number>();
  return stays.flatMap(({ pid, queue, start }, index) => {
    const returns = queue === 1 && (stays[index - 1]?.queue ?? 0) > 1 && known.has(pid);
    known.add(pid);
    return returns ? [start] : [];
  });
}

function commonest(values: number[]): number[] {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]).map(([value]) => value);
}

function valid(policy: Policy): Policy | null {
  try {
    return makePolicy(policy);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
