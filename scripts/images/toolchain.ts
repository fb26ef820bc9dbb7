import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { installedCompiler } from '../../main/launch/find-compiler';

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
  '-m',
  'elf_i386',
  '--nmagic',
  '--gc-sections',
  '--build-id=none',
  '--fatal-warnings',
];

/** gcc and clang are the system's, with its ld. zig is the app's own clang and LLD. */
export type Toolchain = 'gcc' | 'clang' | 'zig';

/** Runs a toolchain's compiler or linker for 32-bit x86 ELF. */
export function runTool(
  toolchain: Toolchain,
  tool: 'cc' | 'ld',
  args: string[],
  cwd: string,
): void {
  const [program, ...first] = commandFor(toolchain, tool);
  try {
    execFileSync(program, [...first, ...args], { cwd, stdio: 'pipe' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    throw new Error(`Building the guest needs ${program} for 32-bit x86 on the PATH.`, {
      cause: error,
    });
  }
}

function commandFor(toolchain: Toolchain, tool: 'cc' | 'ld'): [string, ...string[]] {
  // The flags are written for gcc, and clang has no use for some of them on an assembly file.
  const quiet = '-Wno-unused-command-line-argument';
  if (toolchain !== 'zig') {
    if (tool === 'ld') return ['ld', '--no-warn-rwx-segments'];
    return toolchain === 'gcc' ? ['gcc'] : ['clang', quiet];
  }
  const zig = installedCompiler();
  if (!zig) throw new Error('Zig is not installed. "npm run compiler" fetches it.');
  if (tool === 'ld') return [zig, 'ld.lld'];
  const headers = ['-nostdinc', '-isystem', path.join(IMAGES, 'compiler', 'include')];
  return [zig, 'clang', '--target=i386-unknown-none-elf', quiet, ...headers];
}

/** The C and assembly files under `root/folder`, relative to `root`, in a fixed order. */
export function sourcesIn(folder: string, root = IMAGES): string[] {
  return namesIn(folder, root).filter((name) => /\.[cS]$/.test(name));
}

/** The contents of the sources and headers in these folders of images/. */
export function sourceFilesIn(folders: string[]): Map<string, Buffer> {
  const names = folders.flatMap((it) => namesIn(it, IMAGES)).filter((it) => /\.[chS]$/.test(it));
  return new Map(names.sort().map((name) => [name, readFileSync(path.join(IMAGES, name))]));
}

function namesIn(folder: string, root: string): string[] {
  return readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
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
  toolchain: Toolchain = 'gcc',
): string {
  const object = path.join(scratch, `${source}.o`);
  mkdirSync(path.dirname(object), { recursive: true });
  const folders = ['-I.', `-I${IMAGES}`, `-ffile-prefix-map=${IMAGES}=.`];
  const args = [...C_FLAGS, ...folders, `-ffile-prefix-map=${root}=.`, ...flags];
  runTool(toolchain, 'cc', [...args, '-c', source, '-o', object], root);
  return object;
}

/** Links with a linker script, and returns the ELF file's bytes. */
export function link(
  objects: string[],
  script: string,
  output: string,
  flags: string[],
  toolchain: Toolchain = 'gcc',
): Buffer {
  runTool(
    toolchain,
    'ld',
    [...LINK_FLAGS, ...flags, '-T', script, '-o', output, ...objects],
    IMAGES,
  );
  return readFileSync(output);
}
