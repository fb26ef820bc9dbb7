import { EventEmitter, once } from 'node:events';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { unjudged } from '../../core/check/conclude';
import type { CheckResult, Submission } from '../../core/marking/submission';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { CHECK_LIMIT_SECONDS, checkInPool, poolSize } from './pool';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const pass = (seconds = 0) => vi.advanceTimersByTimeAsync(seconds * 1000);

/** A pool whose workers answer only when the test says so. Names with a dot are logs. */
function check(names: string, size: number, signal?: AbortSignal) {
  const busy = new Map<string, EventEmitter>();
  const given: string[][] = [];
  let alive = 0;
  const startWorker = () => {
    const messages = new EventEmitter();
    const mine: string[] = [];
    given.push(mine);
    alive++;
    const post = ({ submission }: { submission: Submission }) => {
      mine.push(submission.path);
      busy.set(submission.path, messages);
    };
    return { messages, post, stopped: once(messages, 'exit'), end: () => void alive-- };
  };
  const submissions = names.split(' ').map((path): Submission => ({
    path,
    source: path,
    kind: path.includes('.') ? 'log' : 'build',
  }));
  const results = checkInPool(submissions, HANDOUT_POLICY, { startWorker, size, signal });
  const emit = (path: string, ...event: [string, unknown?]) => {
    busy.get(path)!.emit(...event);
    return pass();
  };
  const verdict = unjudged(HANDOUT_POLICY, 'follows', 'Fine.');
  const row = (result: CheckResult | null) =>
    result && `${result.source}: ${result.verdict.outcome}. ${result.verdict.summary}`;
  return {
    given,
    alive: () => alive,
    answer: (source: string) =>
      emit(source, 'message', { type: 'result', result: { source, verdict } }),
    kill: (path: string) => emit(path, 'exit'),
    rows: async () => (await Promise.all(results.values())).map(row),
  };
}

it('fills its lanes, gives logs one process, and keeps the order', async () => {
  const pool = check('a x.txt b y.txt c', 2);
  await pass();
  expect(pool.given).toEqual([['x.txt'], ['a']]);
  for (const name of ['x.txt', 'y.txt', 'b', 'c']) {
    expect(pool.alive()).toBe(2);
    await pool.answer(name);
  }
  await pool.answer('a');
  expect(pool.given).toEqual([['x.txt', 'y.txt'], ['a'], ['b'], ['c']]);
  expect((await pool.rows()).join(' ').replaceAll(': follows. Fine.', '')).toBe(
    'a x.txt b y.txt c',
  );
  expect(pool.alive()).toBe(0);
});

it('gives each submission the whole limit, and goes on past one that uses it up', async () => {
  const pool = check('x.txt y.txt z.txt', 1);
  await pass(CHECK_LIMIT_SECONDS - 1);
  await pool.answer('x.txt');
  await pass(CHECK_LIMIT_SECONDS - 1);
  expect(pool.given).toEqual([['x.txt', 'y.txt']]);
  await pass(1);
  expect(pool.given).toEqual([['x.txt', 'y.txt'], ['z.txt']]);
  await pool.answer('z.txt');
  expect(await pool.rows()).toEqual([
    'x.txt: follows. Fine.',
    expect.stringMatching(/^y.txt: inconclusive.*over 120 s/),
    'z.txt: follows. Fine.',
  ]);
  expect([pool.alive(), vi.getTimerCount()]).toEqual([0, 0]);
});

it('gives a row for a worker that dies', async () => {
  const pool = check('a b', 1);
  await pass();
  await pool.kill('a');
  await pool.answer('b');
  expect(await pool.rows()).toEqual([
    expect.stringMatching(/^a: inconclusive. The process that was checking it stopped/),
    'b: follows. Fine.',
  ]);
});

it('ends its workers when it is cancelled, and keeps what was finished', async () => {
  const controller = new AbortController();
  const pool = check('a b c d', 2, controller.signal);
  await pass();
  await pool.answer('b');
  controller.abort();
  await pass();
  expect([pool.given.flat().sort(), pool.alive()]).toEqual([['a', 'b', 'c'], 0]);
  expect(await pool.rows()).toEqual([null, 'b: follows. Fine.', null, null]);
});

it.each([
  [8, 32, 8],
  [16, 8, 5],
  [4, 1, 1],
])('%i cores and %i GB check %i builds at once', (cores, gigabytes, size) => {
  expect(poolSize(cores, gigabytes * 2 ** 30)).toBe(size);
});
