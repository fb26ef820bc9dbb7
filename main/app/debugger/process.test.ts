import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import type { DebuggerTask } from '../../../core/protocol/debugger';
import { DebuggerProcess } from './process';

const ASK = { task: 'ask' } as DebuggerTask;
const SOURCE: DebuggerTask = { task: 'source', file: 'proc.c' };

function setUp() {
  const workers: ReturnType<typeof fakeWorker>[] = [];
  const start = () => workers[workers.push(fakeWorker()) - 1]!;
  return { workers, process: new DebuggerProcess(start, () => undefined) };
}

function fakeWorker() {
  const messages = new EventEmitter();
  const worker = {
    messages,
    tasks: [] as unknown[],
    hasEnded: false,
    stopped: new Promise((resolve) => messages.once('exit', resolve)),
    post: (task: unknown) => void worker.tasks.push(task),
    end: () => void ((worker.hasEnded = true), messages.emit('exit')),
    say: (message: object) => messages.emit('message', message),
  };
  return worker;
}

const turn = () => new Promise(setImmediate);

test('tasks go one at a time to one worker, which outlives a refusal', async () => {
  const { workers, process } = setUp();
  const [first, second] = [process.run(ASK), process.run(SOURCE)];
  await turn();
  expect(workers[0]!.tasks).toEqual([ASK]);
  workers[0]!.say({ type: 'error', message: 'No such tick.' });
  await expect(first).rejects.toThrow('No such tick.');
  await turn();
  workers[0]!.say({ type: 'result', result: 'text' });
  expect([await second, workers.length]).toEqual(['text', 1]);
});

test('closing ends a busy worker and drops what waits, and the next ask starts another', async () => {
  const { workers, process } = setUp();
  const dropped = Promise.allSettled([process.run(ASK), process.run(ASK)]);
  await turn();
  process.close();
  const next = process.run(ASK);
  expect((await dropped).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  await turn();
  expect(workers.map(({ hasEnded, tasks }) => [hasEnded, tasks.length])).toEqual([
    [true, 1],
    [false, 1],
  ]);
  workers[1]!.say({ type: 'result', result: 7 });
  expect(await next).toBe(7);
});

test('the death of the worker is told, and only an ask starts a new one', async () => {
  const { workers, process } = setUp();
  const asked = process.run(ASK);
  await turn();
  workers[0]!.end();
  await expect(asked).rejects.toThrow('process has stopped');
  await expect(process.run(SOURCE)).rejects.toThrow('process has stopped');
  expect(workers).toHaveLength(1);
});
