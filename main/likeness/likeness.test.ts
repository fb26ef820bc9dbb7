import { appendFileSync, cpSync, readFileSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readElf } from '../../core/debug-info/elf';
import { haveSameScheduler, type Likeness } from '../../core/likeness/likeness';
import { buildFolder } from '../build/builder';
import { xv6Tree } from '../build/testing/building';
import { edit } from '../build/testing/xv6-tree';
import { testBuild, testKernel } from '../own-kernel/testing/test-kernels';
import { packagePath } from '../paths';
import { scratchFolder } from '../report/testing/folder';
import { writeFiles } from '../report/testing/scratch';
import { starterFiles } from '../starter/starter';
import { CORRECT, FAULTY } from '../starter/testing/schedulers';
import { likenessOf } from './likeness';

const image = (...path: string[]): Buffer => readFileSync(packagePath('images', ...path));
const folderOf = (files: Parameters<typeof writeFiles>[1]) => writeFiles(scratchFolder(), files);
const starter = (files = {}) => folderOf({ ...Object.fromEntries(starterFiles()), ...files });

const ofSources = (folder: string, base?: string) =>
  likenessOf({ folder, base, isBuiltByApp: true });
const asItIs = (folder: string) => likenessOf({ kernel: folder, folder, isBuiltByApp: false });
const ofFile = (bytes: Buffer) =>
  likenessOf({ kernel: join(folderOf({ mine: bytes }), 'mine'), isBuiltByApp: false });

async function areSame(a: Promise<Likeness>, b: Promise<Likeness>): Promise<boolean> {
  return haveSameScheduler(await a, await b);
}

test('no two of the starter’s schedulers are the same, though some differ in one number', async () => {
  const schedulers = [...Object.values(CORRECT), ...Object.values(FAULTY).map(([, text]) => text)];
  const base = starter();
  const prints = new Set<string>();
  for (const text of schedulers) {
    const likeness = await ofSources(folderOf({ 'scheduler.c': text }), base);
    expect(likeness).toMatchObject({ isBundled: false, facts: [] });
    prints.add(likeness.prints.join());
  }
  expect(prints.size).toBe(schedulers.length);
});

test('changed files over a base are the same as a whole project in disguise', async () => {
  const disguised = starter({
    'scheduler.c': `// Mine\r\n${CORRECT.queues.replace(/\bqueues\b/g, 'lanes').replace(/\bp\b/g, 'job')}x`,
    'backup/scheduler.h': 'void tick(void) {}',
  });
  edit(disguised, 'kernel/fs/inode.c', ') {', ') { int extra = 0;');
  appendFileSync(join(disguised, 'user/programs/ls.c'), 'int more;');
  const changed = folderOf({ 'scheduler.c': CORRECT.queues });
  expect(await areSame(ofSources(disguised), ofSources(changed, starter()))).toBe(true);
});

test('a number that the Makefile gives is part of the scheduler', async () => {
  const [a, b] = ['12', '13'].map((period) => {
    const folder = starter({ 'scheduler.c': CORRECT.queues.replace('% 12', '% PERIOD') });
    edit(folder, 'Makefile', '-Wall', `-DPERIOD=${period}`);
    return ofSources(folder);
  });
  expect(await areSame(a!, b!)).toBe(false);
});

test('an unchanged starter, and the app’s own source, are called that', async () => {
  const mlfq = image('kernel', 'sched', 'mlfq.c')
    .toString()
    .replace(/\bprocess\b/g, 'p');
  expect(await ofSources(starter())).toMatchObject({
    isBundled: false,
    facts: ['The scheduler is the starter project’s round-robin, unchanged.'],
  });
  expect(await ofSources(starter({ 'scheduler.c': mlfq.replaceAll('mlfq_', '') }))).toMatchObject({
    isBundled: true,
    facts: ['Apart from names, all functions of the app’s own mlfq.c are in scheduler.c.'],
  });
  expect(
    await ofSources(folderOf({ 'proc.c': mlfq.replace('waiting > 0', 'waiting') })),
  ).toMatchObject({
    isBundled: false,
    facts: [expect.stringContaining('10 of the 11 functions')],
  });
});

test('a kernel is the same with a byte added, in an image, and in its folder', async () => {
  const kernel = testKernel('dwarf5');
  const original = asItIs(testBuild('dwarf5'));
  expect(await areSame(original, ofFile(Buffer.concat([kernel, Buffer.of(1)])))).toBe(true);
  expect(await areSame(original, ofFile(Buffer.concat([Buffer.alloc(512), kernel])))).toBe(true);
  expect(await areSame(original, ofFile(testKernel('dwarf4')))).toBe(true);
  expect(await areSame(original, ofFile(testKernel('round-robin')))).toBe(false);
});

test('the app’s kernels are known under any name', async () => {
  expect(await ofFile(Buffer.concat([image('built', 'kernel'), Buffer.of(0)]))).toMatchObject({
    isBundled: true,
    facts: ['The file mine is a copy of the app’s bundled kernel.'],
    caution: expect.stringContaining('comes with MLFQ Lab'),
  });
  expect(await asItIs(xv6Tree({ kernel: image('built', 'faults', 'never-boosts') }))).toMatchObject(
    {
      isBundled: true,
      facts: [
        'The file kernel is a copy of the app’s exercise kernel “never-boosts”.',
        'The file kernel was not made from the sources beside it. The verdict is on that file.',
      ],
    },
  );
});

test('a kernel file is compared with the sources beside it, whatever their dates', async () => {
  const folder = xv6Tree();
  const built = dirname((await buildFolder({ folder })).kernel!);
  cpSync(join(built, 'kernel'), join(folder, 'kernel'));
  utimesSync(join(folder, 'kernel'), 0, 0);
  expect((await asItIs(folder)).facts).toEqual([]);

  edit(folder, 'policy.c', /^/, '\n\n');
  expect((await asItIs(folder)).facts).toEqual([
    expect.stringMatching(/not made from the sources beside it: policy.c differs.*on that file/),
  ]);
  expect((await asItIs(folder)).caution).toContain('not seem to be made from the sources');
  expect((await ofSources(folder)).caution).toBeUndefined();
  const elsewhere = folderOf({
    'scheduler.c': CORRECT.queues,
    kernel: testKernel('no-debug-info'),
  });
  expect((await ofSources(elsewhere)).facts).toEqual([
    expect.stringMatching(/it lacks their tick\(\). That file was not run/),
  ]);
});

test('a listing of other code tells of a kernel file that nothing else gives away', async () => {
  const kernel = testKernel('stripped');
  const { address, offset } = readElf(kernel).segments[0]!;
  const factsWith = async (byte: number) => {
    const listing = `${address.toString(16)}:\t${Buffer.of(byte).toString('hex')} \tnop\n`;
    return (await asItIs(xv6Tree({ kernel, 'kernel.asm': listing }))).facts;
  };
  expect(await factsWith(kernel[offset]!)).toEqual([]);
  expect(await factsWith(kernel[offset]! ^ 1)).toEqual([
    expect.stringContaining('is not the kernel that make listed in kernel.asm'),
  ]);
});

test('an old kernel file that two folders hold does not make their sources the same', async () => {
  const kernel = testKernel('stripped');
  const a = ofSources(folderOf({ kernel, 'scheduler.c': CORRECT.queues }));
  const b = ofSources(folderOf({ kernel, 'scheduler.c': CORRECT.scan }));
  expect(await areSame(a, b)).toBe(false);
  expect(await areSame(a, ofFile(kernel))).toBe(true);
});

test('what cannot be read is like nothing else', async () => {
  const nothing = { prints: [], isBundled: false, facts: [] };
  expect(await asItIs(join(scratchFolder(), 'gone'))).toEqual(nothing);
  expect(await asItIs(folderOf({ kernel: 'text', 'notes.c': 'int x;' }))).toEqual(nothing);
  expect(await ofFile(testKernel('dwarf5').subarray(0, 5000))).toEqual(nothing);
});

test.each([
  ['nested conditions', '#if A\n'.repeat(30_000) + 'int x;\n'.repeat(30_000)],
  [
    'one name defined without end',
    `void trap(void) { ${'x;'.repeat(9000)} }${'int x;'.repeat(9000)}`,
  ],
])('sources with %s are given up on', async (_, text) => {
  const folder = folderOf({ 'proc.c': `void scheduler(void) {}\n${text}` });
  expect((await ofSources(folder)).prints).toEqual([]);
});
