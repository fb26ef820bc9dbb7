import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

export const IMAGES = path.resolve(__dirname, '../../images');

const C_FLAGS = [
  ...['-m32', '-march=i686', '-std=c11', '-ffreestanding', '-Wall', '-Wextra', '-Werror'],
  ...['-fno-pic', '-fno-stack-protector', '-fcf-protection=none', '-mgeneral-regs-only'],
  ...['-fno-asynchronous-unwind-tables', '-fno-strict-aliasing', '-fno-ident'],
  ...['-ffunction-sections', '-fdata-sections', '-Wa,--noexecstack'],
  // Address 0 is ordinary memory in an xv6 program.
  '-fno-delete-null-pointer-checks',
];

const LINK_FLAGS = [
  ...['-m', 'elf_i386', '--nmagic', '--gc-sections', '--build-id=none', '--fatal-warnings'],
  '--no-warn-rwx-segments',
];

function runTool(tool: string, args: string[], cwd: string): void {
  try {
    execFileSync(tool, args, { cwd, stdio: 'pipe' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    throw new Error(`Building the guest needs ${tool} for 32-bit x86 on the PATH.`, {
      cause: error,
    });
  }
}

/** The C and assembly files under `root/folder`, relative to `root`, in a fixed order. */
export function sourcesIn(folder: string, root = IMAGES): string[] {
  return readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.[cS]$/.test(name))
    .map((name) => path.posix.join(folder, ...name.split(path.sep)))
    .sort();
}

/**
 * Compiles `source`, a path relative to `root`, and returns the object file, which goes under
 * `scratch`. Headers are named from `root` or from images/. The result is the same in any folder.
 */
export function compile(
  source: string,
  scratch: string,
  flags: string[],
  root = IMAGES,
  compiler = 'gcc',
): string {
  const object = path.join(scratch, `${source}.o`);
  mkdirSync(path.dirname(object), { recursive: true });
  const folders = ['-I.', `-I${IMAGES}`, `-ffile-prefix-map=${IMAGES}=.`];
  const args = [...C_FLAGS, ...folders, `-ffile-prefix-map=${root}=.`, ...flags];
  runTool(compiler, [...args, '-c', source, '-o', object], root);
  return object;
}

/** Links with a linker script, and returns the ELF file's bytes. */
export function link(objects: string[], script: string, output: string, flags: string[]): Buffer {
  runTool('ld', [...LINK_FLAGS, ...flags, '-T', script, '-o', output, ...objects], IMAGES);
  return readFileSync(output);
}
