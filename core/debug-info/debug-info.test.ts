import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { testBuild, testKernel } from '../../main/own-kernel/testing/test-kernels';
import { HAS_SYSTEM_TOOLS } from '../../main/own-kernel/testing/test-toolchain';
import { ByteReader, MalformedError } from './byte-reader';
import { sourceLinesOf } from './dwarf-lines';
import { memberOf, readTypes } from './dwarf-types';
import { readElf, type Elf } from './elf';
import { readSymbols } from './symbols';

describe.each(['dwarf2', 'dwarf4', 'dwarf5', 'optimised', 'clang'] as const)(
  'a %s kernel',
  (variant) => {
    const elf = readElf(testKernel(variant));
    const tool = (name: string, ...args: string[]) =>
      execFileSync(name, args, { cwd: testBuild(variant), encoding: 'utf8' })
        .trim()
        .split('\n');

    if (HAS_SYSTEM_TOOLS) {
      it('has the symbols that nm lists', () => {
        const symbols = readSymbols(elf);
        for (const [address, , name] of tool('nm', '-g', 'kernel').map((line) => line.split(' '))) {
          expect(symbols.get(name!)?.address).toBe(parseInt(address!, 16));
        }
      });

      it('has the functions and lines that addr2line finds', () => {
        const symbols = readSymbols(elf);
        const addresses = ['trap', 'scheduler', 'boost', 'misbehave'].flatMap((name) => {
          const { address, size } = symbols.get(name)!;
          return Array.from({ length: size }, (_, offset) => address + offset);
        });
        const ours = sourceLinesOf(elf, addresses).flatMap((place, index) => [
          symbols.functionAt(addresses[index]!),
          `${place?.file}:${place?.line || '?'}`,
        ]);
        const hex = addresses.map((address) => address.toString(16));
        const theirs = tool('addr2line', '-sfe', join('.', 'kernel'), ...hex);
        expect(ours).toEqual(theirs.map((line) => line.split(' ')[0]));
      });
    }

    it('has the layout that its source declares', () => {
      const { variables, structs } = readTypes(elf);
      expect(memberOf(variables.get('ptable'), 'proc')).toMatchObject({
        offset: 4,
        type: { kind: 'array', count: 16, element: { size: 48 } },
      });
      const process = structs.get('proc');
      expect(memberOf(process, 'priority')).toMatchObject({
        offset: 44,
        type: { kind: 'integer' },
      });
      expect(memberOf(process, 'parent')).toMatchObject({ offset: 32, type: { kind: 'pointer' } });
      const state = memberOf(process, 'state')!.type;
      expect(state.kind === 'enum' && state.names.get(3)).toBe('SLEEPING');
    });
  },
);

describe('the byte reader', () => {
  const reader = (...bytes: number[]) => new ByteReader(Uint8Array.from(bytes));

  it('reads the LEB128 examples of the DWARF standard', () => {
    expect([reader(0xb9, 0x64).uleb(), reader(0x80, 0x7f).sleb()]).toEqual([12857, -128]);
  });

  it('reads names as UTF-8, without control characters', () => {
    expect(reader(...Buffer.from('планировщик%.c\0')).string()).toBe('планировщик%.c');
    expect(reader(...Buffer.from('a\x1b[2J\u009b\0')).string()).toBe('a?[2J?');
    expect(reader(0x61, 0xff, 0).string()).toBe('a?');
  });
});

describe('debug information that was made to exhaust a reader', () => {
  const u32 = (value: number) => [...new Uint8Array(Uint32Array.of(value).buffer)];
  const unit = (body: number[]) => Uint8Array.from([...u32(body.length), ...body]);
  const elfWith = (sections: Record<string, Uint8Array>): Elf => ({
    entry: 0,
    segments: [],
    areas: [],
    sections: new Map(Object.entries(sections)),
  });
  const withInfo = (abbreviations: number[], entries: number[]) =>
    elfWith({
      '.debug_abbrev': Uint8Array.from([1, 0x11, 1, 0, 0, ...abbreviations, 0]),
      '.debug_info': unit([4, 0, ...u32(0), 4, 1, ...entries]),
    });

  it('refuses a type that is its own definition', () => {
    const variable = [2, 0x34, 0, 0x03, 0x08, 0x49, 0x13, 0, 0];
    const elf = withInfo(variable, [2, 0x78, 0, ...u32(12)]);
    expect(() => readTypes(elf)).toThrow('a type contains itself');
  });

  it('refuses records that take no bytes, in great numbers', () => {
    const manyFlags = [2, 0x34, 0, ...Array(5000).fill([0x3f, 0x19]).flat(), 0, 0];
    expect(() => readTypes(withInfo(manyFlags, Array(5000).fill(2)))).toThrow('too many');
  });

  it('reads deep nesting without recursion', () => {
    expect(readTypes(withInfo([], Array(100_000).fill(1))).variables.size).toBe(0);
  });

  it('refuses a line table with endless empty file entries', () => {
    const header = [5, 0, 4, 0, ...u32(0), 1, 1, 1, 0, 1, 1, 0, 0xff, 0xff, 0xff, 0xff, 0x0f];
    const elf = elfWith({ '.debug_line': unit(header) });
    expect(() => sourceLinesOf(elf, [0])).toThrow(MalformedError);
    expect(() => sourceLinesOf(elf, [0])).toThrow('too many');
  });
});
