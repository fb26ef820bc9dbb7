import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/input-error';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import type { RunSpec } from '../../core/run/run-spec';
import { bundledDebugBuild } from '../debugger/bundled-debug';
import { packagePath } from '../paths';
import { scratchFolder } from '../report/testing/folder';
import { writeFiles } from '../report/testing/scratch';
import { runScript } from '../run/run-script';
import { isBuildFolder, isKernelFile } from './locate';
import { noticesOf, runOn, scratchBuild } from './testing/runs';
import { diskWith, testBuild, testKernel } from './testing/test-kernels';

const run = (spec: Partial<RunSpec>, line = 'work 1') =>
  runScript({ policy: HANDOUT_POLICY, ...spec }, { lines: [line] });
const asImage = (kernel: Buffer) => Buffer.concat([Buffer.alloc(512), kernel, Buffer.alloc(4096)]);

describe('opening', () => {
  it('takes a folder or its kernel, and names it by folder and hash', async () => {
    const folder = scratchBuild('dwarf5');
    const hash = createHash('sha256').update(testKernel('dwarf5')).digest('hex');
    for (const kernel of [folder, join(folder, 'kernel')]) {
      const { source, transcript } = await run({ kernel });
      expect(source).toMatchObject({ origin: 'own', label: 'мой xv6', hash });
      expect(transcript.text).toBe('test kernel\n$ work 1\n$ ');
    }
    expect(readFileSync(join(folder, 'kernel')).equals(testKernel('dwarf5'))).toBe(true);
  });

  it('takes an xv6.img, with its debug information', async () => {
    const folder = scratchBuild('dwarf5');
    const image = join(folder, 'xv6.img');
    writeFileSync(image, asImage(testKernel('rebuilt')));
    const { source, transcript } = await run({ kernel: image });
    expect([source.evidence, transcript.lines[0]?.text]).toEqual(['samples', 'rebuilt kernel']);
    expect([image, join(folder, 'fs.img'), folder].map(isKernelFile)).toEqual([true, false, false]);
    expect([folder, join(folder, '..'), image].map(isBuildFolder)).toEqual([true, false, false]);
  });

  it('needs a disk beside a kernel file, or one that is named', async () => {
    const folder = scratchBuild('dwarf5');
    const [kernel, disk] = [join(folder, 'kernel'), join(folder, 'other.img')];
    renameSync(join(folder, 'fs.img'), disk);
    await expect(run({ kernel })).rejects.toThrow('has no fs.img beside it');
    expect((await run({ kernel, disk })).failure).toBeNull();
  });

  const ours = (...path: string[]) => readFileSync(packagePath('images', 'built', ...path));
  const reworded = ours('kernel');
  reworded.write('has Consumed', reworded.indexOf('has consumed'));

  it.each([
    ['the bundled kernel', 'bundled', ours('kernel')],
    ['a longer copy', 'bundled', Buffer.concat([ours('kernel'), Buffer.from('x')])],
    ['a copy with its debug information', 'bundled', bundledDebugBuild().kernel],
    ['an exercise', 'exercise', ours('faults', 'never-boosts')],
    ['a changed build of it', 'own', reworded],
  ])('listens to %s, and stamps it as %s', async (_, origin, bytes) => {
    const folder = writeFiles(scratchFolder(), { mine: bytes, 'fs.img': ours('fs.img') });
    const { source, schedule } = await run({ kernel: join(folder, 'mine') }, 'spin 30000');
    const hash = createHash('sha256').update(bytes).digest('hex');
    expect(source).toMatchObject({ origin, hash, evidence: 'events' });
    expect(schedule.ticks.map(({ queue }) => queue)).toEqual([1, 2, 2]);
  });
});

describe('advice', () => {
  it('names the sources that are newer than what they go into', async () => {
    const folder = scratchBuild('dwarf5');
    const minutesAgo = { kernel: 30, 'fs.img': 10, 'proc.c': 20, 'trap.c': 40, 'spin.c': 20 };
    for (const [name, minutes] of Object.entries({ ...minutesAgo, _spin: 10, 'notes.txt': 0 })) {
      const time = new Date(Date.now() - minutes * 60_000);
      writeFileSync(join(folder, name), '', { flag: 'a' });
      utimesSync(join(folder, name), time, time);
    }
    const { message } = noticesOf(await run({ kernel: folder }))['stale-sources']!;
    expect(message).toMatch(/^proc\.c changed after the last build/);
  });

  it('says how to add a missing spin, once it is asked for', async () => {
    const kernel = scratchBuild('dwarf5');
    writeFileSync(join(kernel, 'fs.img'), diskWith('init', 'sh'));
    expect(noticesOf(await run({ kernel }))).not.toHaveProperty('spin-missing');
    expect(noticesOf(await run({ kernel }, 'spin 1'))['spin-missing']?.message).toContain('UPROGS');
  });

  it('says that spin is too short, and a slower machine cures that', async () => {
    const fast = await runOn('dwarf5', ['spin 160000'], { slowdown: 1 });
    expect(noticesOf(fast)['spin-short']?.message).toContain('ended after 3 ticks');
    expect(noticesOf(await runOn('dwarf5', ['spin 160000']))).not.toHaveProperty('spin-short');
  });
});

describe('refusals', () => {
  const edited = (edit: (kernel: Buffer) => unknown) => () => {
    const kernel = testKernel('dwarf5');
    edit(kernel);
    return kernel;
  };
  const firstSegment = 52;
  async function expectRefusal(spec: Partial<RunSpec>, words: string) {
    const error = await run(spec).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(words);
  }

  it.each<[string, string, () => Uint8Array | string]>([
    ['kernel', 'is empty', () => ''],
    ['kernel', 'is not a kernel', () => 'int main;\n'],
    ['kernel', 'is cut off', () => testKernel('dwarf5').subarray(0, 9000)],
    ['kernel', 'is for RISC-V', edited((it) => it.fill(2, 4, 5).writeUInt16LE(243, 18))],
    ['kernel', 'is not built for 32-bit x86', edited((it) => it.writeUInt16LE(62, 18))],
    ['kernel', 'is an object file', edited((it) => it.writeUInt16LE(1, 16))],
    ['kernel', 'has no multiboot header', edited((it) => it.fill(0, 120, 8192))],
    ['kernel', 'would reboot for ever', edited((it) => it.writeUInt8(0x80, firstSegment + 15))],
    ['kernel', 'does not fit', edited((it) => it.writeUInt32LE(2 ** 28, firstSegment + 20))],
    ['kernel', 'is damaged', edited((it) => it.writeUInt32LE(4, 24))],
    ['fs.img', 'is empty', () => ''],
    ['fs.img', 'is cut off', () => diskWith('init').subarray(0, 30_000)],
    ['fs.img', 'is damaged', () => diskWith('init').fill(0, 1024)],
    ['fs.img', 'is a disk from xv6 revision 8', () => diskWith('init').fill(0, 528, 540)],
  ])('%s %s', async (name, words, contents) => {
    const kernel = scratchBuild('dwarf5');
    writeFileSync(join(kernel, name), contents());
    await expectRefusal({ kernel }, `${join(kernel, name)} ${words}`);
  });

  it('a new disk under a kernel of revision 8', async () => {
    await expectRefusal({ kernel: testBuild('old-disk') }, 'reads disks from revision 8');
  });

  it('a queue field that the kernel lacks', async () => {
    const spec = { kernel: testBuild('dwarf5'), queueField: 'level' };
    await expectRefusal(spec, 'The choices are: ticks_used, priority, printed-lines.');
  });

  it('folders that lack a file, are not built, or hold the RISC-V xv6', async () => {
    const kernel = scratchBuild('dwarf5');
    await expectRefusal({ kernel: join(kernel, 'absent') }, 'there is no such file or folder');
    rmSync(join(kernel, 'fs.img'));
    await expectRefusal({ kernel }, 'Run "make fs.img" there');
    rmSync(join(kernel, 'kernel'));
    await expectRefusal({ kernel }, 'Choose the folder that holds proc.c');
    writeFileSync(join(kernel, 'proc.c'), '');
    await expectRefusal({ kernel }, 'If it holds only changed files');
    writeFileSync(join(kernel, 'Makefile'), '');
    await expectRefusal({ kernel }, 'Run "make kernel fs.img" there first');
    mkdirSync(join(kernel, 'kernel'));
    writeFileSync(join(kernel, 'kernel', 'riscv.h'), '');
    await expectRefusal({ kernel }, 'holds the RISC-V xv6');
  });
});
