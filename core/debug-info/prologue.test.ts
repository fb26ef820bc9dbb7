import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { TEST_TOOLCHAIN } from '../../main/own-kernel/testing/test-toolchain';
import { runTool } from '../../scripts/images/toolchain';
import { FrameTable } from './dwarf-frames';
import { areaAt, readElf } from './elf';
import { traceFrames } from './prologue';
import { readSymbols } from './symbols';

const SOURCE = `
  volatile int sink;
  __attribute__((noinline, noreturn)) void stop(int why) { for (;;) sink = why; }
  __attribute__((noinline)) int work(int a, short b, char *c) { return sink = a * 1000 + b + *c; }
  int early(char *text, int n) {
    if (!text) return -1;
    if (n < 0) stop(n);
    char copy[300];
    for (int i = 0; i < n; i++) copy[i] = text[i] / 3;
    return work(n, 70, copy) + work(1, 2, text);
  }
  int choose(int n, char *text) {
    switch (n) {
      case 0: return work(1, 2, text) + 1;
      case 1: sink = 9; break;
      case 2: stop(2);
      case 3: sink = work(sink, 4, text); break;
      case 4: return work(n, n, text);
      case 5: sink &= 0x1234; break;
    }
    return work(3, 3, text) ^ n;
  }`;

/** The instructions that do nothing, with which code is aligned. */
const PADDING = /^(66)?(90|8d7600|8d7426|8db426|8db600|0f1f)/;

it.each(['-O0 -fno-omit-frame-pointer', '-O2 -fno-omit-frame-pointer', '-O2 -fomit-frame-pointer'])(
  'finds from the instructions the frames that the compiler describes at %s',
  (flags) => {
    const cwd = mkdtempSync(join(tmpdir(), 'mlfq-frames-'));
    try {
      writeFileSync(join(cwd, 'frames.c'), SOURCE);
      const common = '-m32 -fno-pic -g -fno-asynchronous-unwind-tables -fno-unwind-tables';
      const args = `${common} -fno-sanitize=undefined -fno-stack-protector ${flags} -c frames.c -o frames.o`;
      runTool(TEST_TOOLCHAIN, 'cc', args.split(' '), cwd);
      runTool(
        TEST_TOOLCHAIN,
        'ld',
        ['-m', 'elf_i386', '-e', 'early', '-o', 'linked', 'frames.o'],
        cwd,
      );
      const elf = readElf(readFileSync(join(cwd, 'linked')));
      const [symbols, table] = [readSymbols(elf), new FrameTable(elf)];

      const isPadding = (address: number) => {
        const { content, address: start } = areaAt(elf, address)!;
        return PADDING.test(Buffer.from(content!.subarray(address - start)).toString('hex', 0, 4));
      };

      for (const name of ['work', 'early', 'choose']) {
        const pieces = [name, `${name}.cold`].flatMap((it) => symbols.get(it) ?? []);
        const ranges = pieces.map(({ address, size }) => ({ address, end: address + size }));
        const frames = traceFrames(elf, ranges, (it) => it === symbols.get('stop')?.address);
        const run = [...frames].filter(([address]) => !isPadding(address));
        const verdicts = run.map(([address, { aboveEsp, aboveEbp }]) => {
          const described = table.frameAt(address)!;
          const [ours, theirs] =
            described.aboveEbp === null
              ? [aboveEsp, described.aboveEsp]
              : [aboveEbp, described.aboveEbp];
          return ours === null ? 'unknown' : ours === theirs ? 'same' : 'wrong';
        });
        expect(verdicts).not.toContain('wrong');
        // No instruction here is longer than 10 bytes, and the average is about 3.
        expect(verdicts.filter((it) => it === 'same').length).toBeGreaterThan(pieces[0]!.size / 5);
      }
    } finally {
      rmSync(cwd, { recursive: true });
    }
  },
);
