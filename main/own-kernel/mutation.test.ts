import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { CType } from '../../core/debug-info/dwarf-types';
import { readElf } from '../../core/debug-info/elf';
import { InputError } from '../../core/input-error';
import { callStack } from '../../core/own-kernel/call-stack';
import { readSample } from '../../core/own-kernel/process-table';
import { readProgram } from '../../core/own-kernel/program';
import { DiskContents } from '../files/disk-contents';
import { withProgram } from '../files/disk-program';
import { vetKernel } from './kernel-file';
import { diskWith, testKernel } from './testing/test-kernels';

const SEEDED = { seed: 4, numRuns: 600 };

/** A few bytes changed in one of the regions, with the values that most often break a reader. */
function mutationsOf(original: Buffer, regions: Uint8Array[]) {
  const value = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
  const change = fc.tuple(fc.noBias(fc.nat()), value, fc.constantFrom(1, 1, 4));
  return fc
    .tuple(fc.constantFrom(...regions), fc.array(change, { minLength: 1, maxLength: 6 }))
    .map(([region, changes]) => {
      const copy = Buffer.from(original);
      for (const [place, byte, length] of changes) {
        const at = region.byteOffset - original.byteOffset + (place % region.length);
        copy.fill(byte, at, Math.min(at + length, copy.length));
      }
      return copy;
    });
}

function followPointers(type: CType, depth: number): void {
  if (depth === 0) return;
  if (type.kind === 'pointer') followPointers(type.target(), depth - 1);
  if (type.kind === 'array') followPointers(type.element, depth - 1);
  if (type.kind === 'struct') for (const it of type.members) followPointers(it.type, depth - 1);
}

/** Does all that the app does with a kernel's file. Any error but a refusal fails the test. */
function outcomeOf(file: Buffer): string {
  try {
    const { bytes, elf } = vetKernel(file, 'kernel');
    const program = readProgram(bytes, elf);
    const memory = { read: (address: number) => elf.entry + (address % 997) };
    callStack(program, memory, elf.entry + 200, 0);
    for (const type of program.types?.variables.values() ?? []) followPointers(type, 3);
    if (program.layout) readSample({ read: () => 1 }, program.layout);
    return program.layout ? 'watched' : 'lines only';
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
}

it.each(['dwarf2', 'dwarf5', 'clang'] as const)(
  'reads or refuses every mutation of a %s kernel',
  (name) => {
    const kernel = testKernel(name);
    const tables = [...readElf(kernel).sections]
      .filter(([section]) => /^\.debug_(info|abbrev|line|str)|tab$/.test(section))
      .map(([, content]) => content);
    const headers = [kernel.subarray(0, 128), kernel.subarray(kernel.readUInt32LE(32))];
    const outcomes = new Set<string>();
    fc.assert(
      fc.property(mutationsOf(kernel, [...headers, ...tables]), (file) => {
        outcomes.add(outcomeOf(file));
      }),
      SEEDED,
    );
    expect([...outcomes].sort()).toEqual(['lines only', 'refused', 'watched']);
  },
);

it('refuses a kernel that is cut off at any length', () => {
  const kernel = testKernel('dwarf5');
  for (let length = 0; length < kernel.length; length += length < 200 ? 1 : 97) {
    expect(outcomeOf(kernel.subarray(0, length))).toBe('refused');
  }
});

it('lists a bounded root, and adds a program or declines, for every mutation of a disk', () => {
  const disk = diskWith('init', 'spin', 'cat');
  const inodes = disk.readUInt32LE(512 + 20) * 512;
  const regions = [
    disk.subarray(512, 540),
    disk.subarray(1024, 1036),
    disk.subarray(inodes + 64, inodes + 128),
  ];
  expect(DiskContents.of(disk)?.rootNames()).toEqual(['.', '..', 'init', 'spin', 'cat']);
  const lengths = new Set<number | undefined>();
  fc.assert(
    fc.property(mutationsOf(disk, regions), (it) => {
      lengths.add(withProgram(it, 'lab', 'spin', new Uint8Array(2000))?.length);
      return (DiskContents.of(it)?.rootNames().length ?? 0) <= 10 * 32;
    }),
    SEEDED,
  );
  expect(lengths).toEqual(new Set([disk.length, undefined]));
});
