import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { HANDOUT_POLICY as policy } from '../../core/policy/policy';
import { compile, link, sourcesIn, type Toolchain } from '../../scripts/images/toolchain';
import { edit } from '../build/testing/xv6-tree';
import { TEST_KERNEL_SOURCES } from '../own-kernel/testing/test-kernels';
import { HAS_SYSTEM_TOOLS } from '../own-kernel/testing/test-toolchain';
import { scratchFolder } from '../report/testing/folder';
import { loadDebuggee } from './debuggee';

const BUILT_AT = 1_700_000_000;
const OTHER = /is not what this kernel file was made from.*make clean/;

const root = mkdtempSync(join(tmpdir(), 'mlfq-lab-made-'));
afterAll(() => rmSync(root, { recursive: true }));
const made = new Map<string, string>();

/** As xv6's Makefile leaves a folder. */
function make(toolchain: Toolchain, flags: string[]): string {
  const folder = join(root, `${made.size}`);
  cpSync(TEST_KERNEL_SOURCES, folder, { recursive: true });
  const objects = sourcesIn('.', folder).map((it) => compile(it, folder, flags, folder, toolchain));
  link(objects, 'test-kernels/kernel.ld', join(folder, 'kernel'), [], toolchain);
  writeFileSync(
    join(folder, 'kernel.asm'),
    execFileSync('objdump', ['-S', 'kernel'], { cwd: folder }),
  );
  writeFileSync(join(folder, 'fs.img'), '');
  return folder;
}

function madeFolder(toolchain: Toolchain = 'gcc', flags = ['-g', '-O0']): string {
  const key = [toolchain, ...flags].join(' ');
  if (!made.has(key)) made.set(key, make(toolchain, flags));
  const folder = scratchFolder();
  cpSync(made.get(key)!, folder, { recursive: true });
  date(folder, -60);
  date(folder, 0, ['kernel']);
  return folder;
}

function date(folder: string, seconds: number, names = readdirSync(folder)): void {
  for (const name of names) utimesSync(join(folder, name), BUILT_AT + seconds, BUILT_AT + seconds);
}

/** As a slow checkout leaves it. */
function shuffleDates(folder: string): void {
  date(folder, 30);
  date(folder, 0, ['kernel']);
}

const sourceIn = (kernel: string, file = 'policy.c') =>
  loadDebuggee({ policy, kernel }).source(file);

/** It moves no line, and leaves the file's date as it was. */
function changeAStatement(folder: string): void {
  edit(folder, 'policy.c', 'line_length = kept;', 'line_length = kept + 1;');
  date(folder, -60, ['policy.c']);
}

describe.runIf(HAS_SYSTEM_TOOLS)('a build by make', () => {
  it.each([
    ['gcc', '-g -O0'],
    ['gcc', '-gdwarf-4 -O2'],
    ['clang', '-gdwarf-5 -O0'],
  ])('by %s %s has every source, also after a checkout, but no edited one', (toolchain, flags) => {
    const folder = madeFolder(toolchain, flags.split(' '));
    const { program, source } = loadDebuggee({ policy, kernel: folder });
    const text = readFileSync(join(folder, 'policy.c'), 'utf8');
    for (const file of program.types!.definitions.keys()) {
      expect(source(file)).toEqual({ file, text: readFileSync(join(folder, file), 'utf8') });
    }

    writeFileSync(join(folder, 'policy.c'), text.replaceAll('\n', '\r\n'));
    shuffleDates(folder);
    expect(sourceIn(folder).text).toBe(text);

    changeAStatement(folder);
    expect(sourceIn(folder).problem).toMatch(OTHER);
    expect(sourceIn(folder, 'proc.c')).toHaveProperty('text');
    expect(source('policy.c').text).toBe(text);
  });

  it('refuses a file that was saved later, though the listing cannot see the change', () => {
    const folder = madeFolder();
    appendFileSync(join(folder, 'policy.c'), 'int table[] = {1, 2};\n');
    date(folder, 1, ['policy.c']);
    expect(sourceIn(folder).problem).toMatch(/policy.c was changed after the kernel was built/);
  });

  it('believes a checksum over any date', () => {
    const folder = madeFolder('clang', ['-gdwarf-5', '-O0']);
    rmSync(join(folder, 'kernel.asm'));
    date(folder, 500, ['policy.c']);
    expect(sourceIn(folder)).toHaveProperty('text');
    changeAStatement(folder);
    expect(sourceIn(folder).problem).toMatch(OTHER);
  });

  it('without its own listing, takes a quick copy and not a slow one or a moved function', () => {
    const folder = madeFolder();
    cpSync(join(madeFolder('gcc', ['-gdwarf-4', '-O2']), 'kernel.asm'), join(folder, 'kernel.asm'));
    shuffleDates(folder);
    expect(sourceIn(folder).problem).toMatch(/is newer than the kernel, and no kernel.asm/);
    date(folder, 29, ['kernel']);
    expect(sourceIn(folder)).toHaveProperty('text');
    edit(folder, 'policy.c', /^/, '\n\n');
    date(folder, 0, ['policy.c']);
    expect(sourceIn(folder).problem).toMatch(OTHER);
  });

  it('reads no file that is missing, too large or outside the folder', () => {
    const [folder, elsewhere] = [madeFolder(), scratchFolder()];
    rmSync(join(folder, 'proc.c'));
    appendFileSync(join(folder, 'console.c'), Buffer.alloc(2 ** 21, ' '));
    renameSync(join(folder, 'policy.c'), join(elsewhere, 'policy.c'));
    symlinkSync(join(elsewhere, 'policy.c'), join(folder, 'policy.c'));
    const { source } = loadDebuggee({ policy, kernel: folder });
    expect(source('proc.c').problem).toMatch(/proc.c is not in .* Open the folder/);
    expect(source('console.c').problem).toMatch(/too large.*2 MB/);
    expect(source('policy.c').problem).toMatch(/outside the kernel's folder/);
    expect(source('kernel.ld').problem).toMatch(/not one of this kernel's source files/);
  });

  it.each(['../policy.c', '/policy.c'])('does not follow the DWARF to %s', (path) => {
    const folder = madeFolder();
    const kernel = readFileSync(join(folder, 'kernel'), 'latin1');
    // A name of the same length leaves every offset as it was.
    const name = path.replace('policy', 'policy'.slice(path.length - 'policy.c'.length));
    writeFileSync(join(folder, 'kernel'), kernel.replaceAll('policy.c', name), 'latin1');
    const { program, source } = loadDebuggee({ policy, kernel: folder });
    const named = [...program.types!.definitions.keys()].find((it) => it.endsWith(name))!;
    expect(source(named).problem).toMatch(/outside the kernel's folder/);
  });
});
