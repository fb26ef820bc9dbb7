import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import type { Stride } from '../../core/debugger/stepping';
import type { Move, View } from '../../core/debugger/view';
import { HANDOUT_POLICY, HANDOUT_TEST } from '../../core/policy/policy';
import { buildFolder } from '../build/builder';
import { createStarter } from '../starter/starter';
import { SOLUTION } from '../starter/testing/solution';
import { Debugger } from './debugger';
import { original } from './testing/replays';

const SOURCE = SOLUTION.replace(
  'void tick(struct proc *p) {\n',
  'void tick(struct proc *p) {\n  int late;\n  int early = 7;\n  late = early + 1;\n  early = late;\n',
);
const PLAIN = { showsLibrary: false, unfoldsLoops: false };

let session: Debugger;
let origin: number;

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'mlfq-debugger-'));
  await createStarter(folder);
  writeFileSync(join(folder, 'scheduler.c'), SOURCE);
  const { kernel } = await buildFolder({ folder });
  rmSync(folder, { recursive: true });
  const spec = { policy: HANDOUT_POLICY, kernel: kernel!, fit: true };
  const { rerun, events } = await original(spec, { lines: [HANDOUT_TEST], ticks: 14 });
  origin = Math.floor(events.find(({ kind }) => kind === 'command')!.at);
  session = await Debugger.open(rerun);
});

const move = (it: Move, options = PLAIN) => session.move(it, options);
const goToTick = (tick: number, options = PLAIN) =>
  move({ kind: 'time', at: origin + tick }, options);
const step = (how: Stride | 'decision', back = false, options = PLAIN) =>
  move({ kind: 'step', how, back }, options);
const textOf = ({ stack }: View) => SOURCE.split('\n')[stack[0]!.line - 1]!.trim();
const fieldOf = ({ variables }: View, pid: number, field: string) =>
  variables.processes.rows.find((it) => it.pid === pid)!.values.find((it) => it.name === field)!;

/** From the start of that tick's decision to its end. */
function walk(tick: number, how: Stride, options = PLAIN) {
  const { stay } = goToTick(tick, options);
  const views = [move({ kind: 'moment', moment: stay.start }, options)];
  for (let next; (next = step(how, false, options)).stay.start === stay.start;) views.push(next);
  return views;
}

it('marks the lines of a decision with what they changed', () => {
  const { stay } = goToTick(1);
  expect(stay.summary).toBe('The timer interrupted pid 3 and pid 4 ran next.');
  const changes = stay.lines.flatMap(({ line, changes }) =>
    changes.map((it) => [SOURCE.split('\n')[line - 1]!.trim(), it.pid, it.before, it.after]),
  );
  expect(changes).toContainEqual(['p->level = level;', 3, '0', '1']);
  expect(changes).toContainEqual(['p->ticks_left = level + 1;', 3, '0', '2']);
});

it('steps back through the very lines and values that it stepped forwards through', () => {
  const forwards = walk(12, 'into');
  expect(new Set(forwards.map(({ stack }) => stack[0]?.function))).toEqual(
    new Set(['tick', 'join', 'pick']),
  );
  const plain = ({ moment, stack, variables }: View) =>
    JSON.stringify([moment, stack, variables], (key, it) => (key === 'was' ? undefined : it));
  move({ kind: 'moment', moment: forwards.at(-1)!.moment });
  const backwards = forwards.slice(2).map(() => step('into', true));
  expect(backwards.reverse().map(plain)).toEqual(forwards.slice(1, -1).map(plain));
});

it('steps over and out of calls, and stops in the library and in every round only when asked to', () => {
  const functions = (views: View[]) => views.map(({ stack }) => stack[0]?.function);
  expect(functions(walk(1, 'over'))).not.toContain('join');
  move({ kind: 'moment', moment: walk(1, 'into').find((it) => it.stack.length > 1)!.moment });
  expect(functions([step('out', true)])).toEqual(['tick']);
  expect(functions(walk(1, 'into', { ...PLAIN, showsLibrary: true }))).toContain('cprintf');
  const rounds = (options = PLAIN) =>
    walk(10, 'into', options).filter((it) => textOf(it).startsWith('if (queues[level]')).length;
  expect([rounds(), rounds({ ...PLAIN, unfoldsLoops: true })]).toEqual([1, 3]);
});

it('goes from decision to decision both ways', () => {
  goToTick(5);
  const ticks = [false, false, true, true, true].map((back) => step('decision', back).stay.at);
  expect(ticks.map((at) => at - origin)).toEqual([6, 7, 6, 5, 4]);
});

it('shows no value for a local that holds only what the stack held', () => {
  const late = walk(2, 'over').flatMap((view) => {
    const local = view.variables.locals.find(({ name }) => name === 'late');
    return local ? [[textOf(view), local.was, local.text]] : [];
  });
  expect(late.slice(0, 3)).toEqual([
    ['int early = 7;', undefined, 'not set yet'],
    ['late = early + 1;', undefined, 'not set yet'],
    ['early = late;', 'not set yet', '8'],
  ]);
});

it('goes from a value to the line that last wrote it, some ticks back', () => {
  const level = fieldOf(goToTick(7), 5, 'level');
  const writer = move({ kind: 'writer', cell: level.cell! });
  expect([level.text, textOf(writer), writer.stay.at - origin]).toEqual([
    '1',
    'p->level = level;',
    3,
  ]);
  expect(fieldOf(writer, 5, 'level').text).toBe('0');
  expect(fieldOf(step('over'), 5, 'level')).toMatchObject({ was: '0', text: '1' });
});

it('gives a pinned field tick by tick, and leaves the place where it was', () => {
  const view = goToTick(4);
  const series = session.series(fieldOf(view, 3, 'level').cell!);
  expect(series.slice(1).map(({ at, text }) => [at - origin, text])).toEqual([
    [1, '1'],
    [5, '2'],
    [12, '0'],
    [13, '1'],
  ]);
  expect(move({ kind: 'stay' })).toEqual(view);
  expect(() => session.series({ address: 0x81000000, size: 4 })).toThrow('Only a global');
});
