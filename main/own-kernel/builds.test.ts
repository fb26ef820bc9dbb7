import { mkdirSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readProgram } from '../../core/own-kernel/program';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import type { RunSpec } from '../../core/run/run-spec';
import { DiskReader } from '../../images/tests/testing/disk-reader';
import { writeDisk } from '../files/disk-writer';
import { gatherSubmissions } from '../marking/gather';
import { blankDisk } from '../files/testing/blank-disk';
import { runScript } from '../run/run-script';
import { readKernelFile, vetKernel } from './kernel-file';
import { lacksDisk, locateBuild } from './locate';
import { buildWithProgram, readDiskFor } from './own-disk';
import { noticesOf, runOn, scratchBuild, scratchFolder } from './testing/runs';
import { diskWith, testBuild, testKernel } from './testing/test-kernels';

const run = (spec: Partial<RunSpec>) =>
  runScript({ policy: HANDOUT_POLICY, ...spec }, { lines: ['work 1'] });
const BOOTED = { failure: null, transcript: { text: 'test kernel\n$ work 1\n$ ' } };
const SEGMENT_TABLE = 52;

function load(path: string) {
  const files = locateBuild(path);
  const { bytes, elf } = readKernelFile(files.kernel);
  const program = readProgram(bytes, elf);
  return { program, disk: readDiskFor(program, files) };
}

describe('memory', () => {
  it.each(['memory-256', 'memory-512'] as const)('is enough for %s', async (variant) => {
    expect(await run({ kernel: testBuild(variant) })).toMatchObject(BOOTED);
  });

  it('is no more than the kernel takes for granted, and has a limit', () => {
    const memoryOf = (kernel: Buffer) => vetKernel(kernel, 'kernel').memoryMb;
    expect([testKernel('dwarf5'), testKernel('memory-256')].map(memoryOf)).toEqual([224, 256]);
    expect(() => memoryOf(testKernel('memory-1024'))).toThrow(/uses 1024 MB.*Lower PHYSTOP/);
  });
});

describe('blocks of 1024 bytes', () => {
  it('are taken only by a kernel that reads them', async () => {
    const disk = join(scratchFolder(), 'fs.img');
    writeFileSync(disk, blankDisk({ blockSize: 1024 }).disk);
    expect(await run({ kernel: testBuild('large-blocks'), disk })).toMatchObject(BOOTED);
    await expect(run({ kernel: testBuild('dwarf5'), disk })).rejects.toThrow('BSIZE is 512');
    await expect(run({ disk })).rejects.toThrow('the bundled kernel reads blocks of 512');
  });
});

describe('debug information', () => {
  it('from clang gives the table that gcc’s gives', () => {
    const [clang, gcc] = (['clang', 'dwarf5'] as const).map((it) => load(testBuild(it)).program);
    expect(clang?.layout?.table).toMatchObject({ slots: 16, stride: gcc?.layout?.table.stride });
  });

  it('from the .S files alone counts as none', async () => {
    expect(load(testBuild('assembly-debug-info')).program.elf.sections).toSatisfy((sections) =>
      sections.has('.debug_info'),
    );
    const notices = noticesOf(await runOn('assembly-debug-info', ['work 1']));
    expect(notices['lines-only']?.message).toContain('-ggdb');
  });
});

describe('.note.gnu.property', () => {
  it('is named when it has blown up the kernel, and only then', () => {
    const path = join(scratchFolder(), 'kernel');
    const refusalWithSegmentOf = (size: number) => () => {
      const kernel = testKernel('dwarf5');
      kernel.writeUInt32LE(size, SEGMENT_TABLE + 16);
      writeFileSync(path, kernel);
      truncateSync(path, size + kernel.length);
      readKernelFile(path);
    };
    expect(refusalWithSegmentOf(134_520_000)).toThrow(/note\.gnu\.property.*-j \.text.*OBJCOPY/);
    expect(refusalWithSegmentOf(100_000_000)).toThrow('is too large');
  });

  it('is named when init would load it, and not when it is only there', () => {
    const folder = scratchBuild('dwarf5');
    const openWithSegments =
      (...segments: [type: number, address: number][]) =>
      () => {
        const init = testKernel('dwarf5').subarray(0, 512).fill(0, SEGMENT_TABLE);
        init.writeUInt16LE(segments.length, 44);
        for (const [index, [type, address]] of segments.entries()) {
          init.writeUInt32LE(type, SEGMENT_TABLE + 32 * index);
          init.writeUInt32LE(address, SEGMENT_TABLE + 32 * index + 8);
        }
        writeFileSync(join(folder, 'fs.img'), writeDisk(new Map([['init', init]])));
        load(folder);
      };
    expect(openWithSegments([1, 0], [1, 0x80480d4], [4, 0x80480d4])).toThrow(
      '$(OBJCOPY) --remove-section .note.gnu.property',
    );
    expect(openWithSegments([1, 0], [4, 0xb04])).not.toThrow();
  });
});

describe('a kernel that holds its disk', () => {
  it('boots from its file or its folder, with no fs.img', async () => {
    const folder = scratchBuild('inner-disk');
    const file = join(folder, 'kernelmemfs');
    rmSync(join(folder, 'fs.img'));
    expect(lacksDisk(join(folder, 'kernel'))).toBe(true);
    renameSync(join(folder, 'kernel'), file);
    expect(lacksDisk(file)).toBe(false);
    for (const kernel of [file, folder]) expect(await run({ kernel })).toMatchObject(BOOTED);
    expect(await gatherSubmissions([folder], { scratch: () => folder })).toMatchObject([
      { path: folder, kind: 'build' },
    ]);
  });

  it('gets an added program on that disk, where another kernel stays as it is', () => {
    const file = Buffer.from('a program');
    const add = ({ program, disk } = load(testBuild('inner-disk'))) =>
      buildWithProgram(program, disk, 'lab', 'spin', file)!;
    const start = testKernel('inner-disk').indexOf(diskWith('init', 'sh', 'spin'));
    const ordinary = add(load(testBuild('dwarf5')));
    for (const disk of [add().kernel.subarray(start), ordinary.disk]) {
      const reader = new DiskReader(disk);
      expect(reader.contents(reader.find('lab/spin'))).toEqual(file);
    }
    expect(ordinary.kernel.equals(testKernel('dwarf5'))).toBe(true);
  });
});

describe('an xv6 older than revision 8', () => {
  it('is known by the address of its kernel', () => {
    const kernel = testKernel('dwarf5').fill(0, 120, 8192);
    kernel.writeUInt32LE(0x100000, SEGMENT_TABLE + 8);
    expect(() => vetKernel(kernel, 'kernel')).toThrow(/is an older xv6.*check that log/);
  });

  it('is known by its folders, and a log beside them is what gets checked', async () => {
    const folder = scratchBuild('dwarf5');
    renameSync(join(folder, 'kernel'), join(folder, 'xv6.img'));
    mkdirSync(join(folder, 'kernel'));
    for (const name of ['proc.c', 'multiboot.S']) writeFileSync(join(folder, 'kernel', name), '');
    expect(() => locateBuild(folder)).toThrow(/holds an older xv6.*check that log/);
    const log = join(folder, 'output.txt');
    writeFileSync(log, 'Process spin 5 has consumed 100 ms in Q1\n');
    expect(await gatherSubmissions([folder], { scratch: () => folder })).toMatchObject([
      { path: log, kind: 'log' },
    ]);
  });
});
