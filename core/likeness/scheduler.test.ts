import fc from 'fast-check';
import { expect, test } from 'vitest';
import { definitionsOf } from './definitions';
import { schedulerIn } from './scheduler';

/** In xv6's layout, with a scheduler that is spread over as many files as one can be. */
const KERNEL: Record<string, string> = {
  'param.h': '#define LEVELS 3\n#define PERIOD (4 * LEVELS)\n#define DISK_BLOCKS 1000\n',
  'proc.h': `enum state { RUNNABLE, RUNNING };
    typedef struct proc { enum state state; int level, used; struct proc *next; } task;`,
  'proc.c': `static const int quanta[LEVELS] = { 1, 2, 4 };
    task *heads[LEVELS];
    int spare = (SPARE * LEVELS);
    void setup(void) { for (int n = 0; n < LEVELS; n++) heads[n] = 0; for (; spare * STEP < 9;); }
    void scheduler(void) {
      for (int at = 0, round = 0; ; at = next_level(at)) {
        task *chosen = heads[at];
        if (chosen->state == RUNNABLE && chosen->used < quanta[at]) swtch(chosen, round++);
      }
    }
    void unused(void) { heads[1] = 0; }`,
  'levels.c': 'int next_level(int now) { return least(now + 1, LEVELS - 1); }',
  'trap.c': `void trap(int number) {
      if (number == 64) syscall();
    #ifdef BOOSTS
      if (ticks % PERIOD == 0) cprintf("boost // %d", ticks);
    #endif
    }`,
  'string.c': 'int least(int a, int b) { return a < b ? a : b; }',
  'exec.c': 'int exec(void) { myproc()->level = 0; return namei(); }',
  'main.c': 'int main(void) { binit(); setup(); scheduler(); }',
  'syscall.c': 'void syscall(void) { exec(); }',
  'bio.c': `struct buf { struct buf *next; } cache[DISK_BLOCKS];
    void binit(void) { int heads = 2; cache[heads].next = 0; }`,
};

type Edit = [file: string, before: string | RegExp, after: string];

function textOf(files: Record<string, string>): string | undefined {
  const all = Object.entries(files).flatMap(([name, text]) => definitionsOf(name, text));
  return schedulerIn(all, new Set(Object.keys(files).filter((it) => it.endsWith('.c'))))?.text;
}

/** A `*` is every file. */
function textAfter([file, before, after]: Edit): string | undefined {
  const edited = Object.entries(KERNEL).map(([name, text]) => [
    name,
    file === name || file === '*' ? text.replace(before, after) : text,
  ]);
  expect(Object.fromEntries(edited)).not.toEqual(KERNEL);
  return textOf(Object.fromEntries(edited));
}

test.each<[string, ...Edit]>([
  ['comments', '*', /;/g, '; /* } */ // {\n'],
  ['line ends', '*', /\n/g, '\r\n'],
  ['spaces', 'proc.c', / /g, '\n\t'],
  ['an added byte', '*', /$/, '\n{'],
  ['code under #if 0', 'proc.c', 'task *chosen', '\n#if 0\nif (old) {\n#endif\ntask *chosen'],
  ['a local’s name', 'proc.c', /\bat\b/g, 'number'],
  ['a global’s name', 'proc.c', /heads/g, 'fronts'],
  ['a field’s name', '*', /\bused\b/g, 'spent'],
  ['a function’s name', '*', /setup/g, 'zero'],
  ['the names of a macro and a type', '*', /LEVELS|task/g, 'MY_$&'],
  ['a function that nothing calls', 'proc.c', 'heads[1]', 'heads[2]'],
  ['an unrelated constant', 'param.h', '1000', '2000'],
  ['an unrelated file that uses the same names', 'bio.c', '= 2', '= 3'],
  ['a system call', 'syscall.c', 'exec();', 'exec(); count++;'],
])('it is the same scheduler in spite of %s', (_, ...edit) => {
  expect(textAfter(edit)).toBe(textOf(KERNEL));
});

test.each<[string, ...Edit]>([
  ['an operator', 'proc.c', 'used <', 'used <='],
  ['a product', 'proc.c', 'SPARE * LEVELS', 'SPARE * PERIOD'],
  ['a product in a test', 'proc.c', '* STEP', '* LEVELS'],
  ['a table', 'proc.c', '2, 4', '2, 3'],
  ['another local', 'proc.c', 'quanta[at]', 'quanta[round]'],
  ['another field', 'proc.c', '->used', '->level'],
  ['another state', 'proc.c', 'RUNNABLE', 'RUNNING'],
  ['a function that is not in the sources', 'proc.c', 'swtch', 'jump'],
  ['a header’s constant', 'param.h', '4 *', '5 *'],
  ['the trap handler', 'trap.c', '== 0', '== 1'],
  ['a condition', 'trap.c', '#ifdef', '#ifndef'],
  ['a macro that switches code on', 'param.h', /^/, '#define BOOSTS\n'],
  ['a file of their own', 'levels.c', '+ 1', '+ 2'],
  ['a helper in a stock file', 'string.c', 'a < b', 'a > b'],
  ['a field that exec() sets', 'exec.c', '= 0', '= 1'],
  ['the setting up', 'proc.c', 'n = 0', 'n = 1'],
  ['a call at boot', 'main.c', 'setup();', ''],
])('%s makes another scheduler', (_, ...edit) => {
  expect(textAfter(edit)).not.toBe(textOf(KERNEL));
});

test('sources with no scheduler have nothing to be the same in', () => {
  expect(textOf({ 'trap.c': KERNEL['trap.c']!, 'bio.c': KERNEL['bio.c']! })).toBeUndefined();
});

test('damage to one file never hides the scheduler in another', () => {
  const piece = fc.constantFrom(
    ...'( ) { } ; , * " /* #if #else #define struct int x \n'.split(' '),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      expect(textOf({ ...KERNEL, 'trap.c': pieces.join(' ') })).toContain('swtch');
    }),
    { seed: 1 },
  );
});
