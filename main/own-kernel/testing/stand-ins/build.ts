import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { boostInTicks, quantaInTicks } from '../../../../core/policy/policy';
import { DiskReader } from '../../../../images/tests/testing/disk-reader';
import { KEPT_SOURCES, packSources } from '../../../debugger/kept-sources';
import { writeDisk } from '../../../files/disk-writer';
import {
  IMAGES,
  compile,
  link,
  sourceFilesIn,
  sourcesIn,
  type Toolchain,
} from '../../../../scripts/images/toolchain';
import { packagePath } from '../../../paths';
import { TEST_TOOLCHAIN } from '../test-toolchain';
import type { Recipe } from './stand-in';

const SOURCES = join(IMAGES, 'stand-ins');
const BUNDLED_DISK = join(IMAGES, 'built', 'fs.img');
const CACHE = packagePath('.cache', 'stand-ins');

const BORROWED_FOLDERS = ['common', 'kernel/cpu', 'kernel/file', 'kernel/fs', 'kernel/memory'];
const BORROWED_FILES = [
  ...['boot/entry.S', 'boot/multiboot.c', 'console/serial.c'],
  ...['proc/elf.c', 'proc/exec.c', 'proc/switch.S'],
  ...['syscall/file_calls.c', 'syscall/syscall.c', 'syscall/user.c'],
].map((file) => `kernel/${file}`);
/** The others need calls that xv6 does not have. */
const BORROWED_PROGRAMS = 'README cat echo grep init interactive kill ls phases sh sleep wc';
/** The only file that differs between stand-ins, since it includes the scheduler. */
const PROC_SOURCE = 'stand-ins/base/proc.c';
export const SCHEDULER_SOURCE = 'scheduler.c';
const KERNEL_FOLDERS = ['common', 'kernel', 'stand-ins/base', 'stand-ins/kernel'];

/** clang gets -O0, as in the app, because it deletes a busy loop where gcc keeps it. */
const kernelFlags = (toolchain: Toolchain): string[] => [
  ...['-g', toolchain === 'gcc' ? '-Og' : '-O0', '-fno-omit-frame-pointer', '-iquote', SOURCES],
];
/** These files do not see a scheduler's fields, so they must not describe `struct proc`. */
const sharedFlags = (toolchain: Toolchain): string[] => [
  toolchain === 'gcc' ? '-femit-struct-debug-baseonly' : '-gline-tables-only',
];
/** An edit adds its code to an existing line, and few schedulers need all that a hook is given. */
const PROC_FLAGS = ['-Wno-misleading-indentation', '-Wno-unused-parameter'];
const XV6_NAMES = ['-Dtrap_enter=alltraps', '-Dhandle_trap=trap', '-Dswitch_stack=swtch'];
const NEVER = 2 ** 31 - 1;

const sharedFolders: Partial<Record<Toolchain, string>> = {};

export function buildStandIn(name: string, recipe: Recipe, toolchain = TEST_TOOLCHAIN): string {
  const shared = (sharedFolders[toolchain] ??= cached(
    `shared-${toolchain}`,
    sharedInputs(),
    (built, scratch) => buildShared(built, scratch, toolchain),
  ));
  const source = editedScheduler(name, recipe);
  const definitions = definitionsFor(recipe);
  const disk = join(shared, recipe.hasSpin ? 'fs.img' : 'no-spin.img');
  return cached(name, [disk, source, ...definitions], (built, scratch) => {
    writeFileSync(join(scratch, SCHEDULER_SOURCE), source);
    const fromScratch = ['-iquote', scratch, `-ffile-prefix-map=${scratch}=.`];
    const flags = [...kernelFlags(toolchain), ...PROC_FLAGS, ...fromScratch, ...definitions];
    const proc = compile(PROC_SOURCE, scratch, flags, IMAGES, toolchain);
    const objects = sharedSources().map((file) => join(shared, `${file}.o`));
    const output = join(built, 'kernel');
    const kernel = link([...objects, proc], 'kernel/boot/kernel.ld', output, [], toolchain);
    // They cannot lie loose, since many are in a folder that has the kernel file's name.
    const sources = sourceFilesIn(KERNEL_FOLDERS).set(SCHEDULER_SOURCE, Buffer.from(source));
    writeFileSync(join(built, KEPT_SOURCES), packSources(kernel, sources));
    copyFileSync(disk, join(built, 'fs.img'));
  });
}

export function editedScheduler(name: string, { scheduler, edits }: Recipe): string {
  const original = readFileSync(join(SOURCES, 'schedulers', `${scheduler}.c`), 'utf8');
  return edits.reduce((source, [before, after]) => {
    const parts = source.split(before);
    if (parts.length === 2) return parts.join(after);
    throw new Error(`The stand-in ${name} needs "${before}" exactly once in ${scheduler}.c.`);
  }, original);
}

function definitionsFor({ numbers, wording }: Recipe): string[] {
  return [
    `-DQUANTA=${quantaInTicks(numbers).join()}`,
    `-DBOOST_PERIOD=${boostInTicks(numbers) ?? NEVER}`,
    `-DTICK_MS=${numbers.tickMs}`,
    `-DNAMES=${numbers.names.map((name) => `"${name}"`).join()}`,
    `-DWORDING=${wording}`,
  ];
}

function sharedSources(): string[] {
  const inFolders = [...BORROWED_FOLDERS, 'stand-ins/base'].flatMap((it) => sourcesIn(it));
  return [...BORROWED_FILES, ...inFolders].filter((file) => file !== PROC_SOURCE);
}

function sharedInputs(): Buffer[] {
  const folders = ['common', 'kernel', 'user/lib', 'stand-ins'].map((it) => join(IMAGES, it));
  const sources = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(c|h|S|ld)$/.test(name))
      .map((name) => join(folder, name)),
  );
  return [__filename, BUNDLED_DISK, ...sources.sort()].map((file) => readFileSync(file));
}

function buildShared(built: string, scratch: string, toolchain: Toolchain): void {
  const flags = [...kernelFlags(toolchain), ...sharedFlags(toolchain)];
  for (const file of sharedSources()) {
    compile(file, built, [...flags, ...(file.endsWith('.S') ? XV6_NAMES : [])], IMAGES, toolchain);
  }

  const bundled = new DiskReader(readFileSync(BUNDLED_DISK)).rootFiles();
  const files = new Map(BORROWED_PROGRAMS.split(' ').map((name) => [name, bundled.get(name)!]));
  const compileForUser = (file: string) =>
    compile(file, scratch, ['-Os', '-Wno-main'], IMAGES, toolchain);
  const library = [...sourcesIn('common'), ...sourcesIn('user/lib')].map(compileForUser);
  for (const name of ['align', 'spin']) {
    const objects = [compileForUser(`stand-ins/programs/${name}.c`), ...library];
    files.set(
      name,
      link(objects, 'user/lib/program.ld', join(scratch, name), ['--strip-all'], toolchain),
    );
  }
  writeFileSync(join(built, 'fs.img'), writeDisk(files));
  files.delete('spin');
  writeFileSync(join(built, 'no-spin.img'), writeDisk(files));
}

/** The folder that `fill` makes from `inputs`, which is made only if it is not there yet. */
function cached(
  name: string,
  inputs: (string | Buffer)[],
  fill: (built: string, scratch: string) => void,
): string {
  const key = inputs.reduce((hash, input) => hash.update(input), createHash('sha256'));
  const folder = join(CACHE, `${name}-${key.digest('hex').slice(0, 12)}`);
  if (existsSync(folder)) return folder;

  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(join(CACHE, 'building-'));
  try {
    const built = join(scratch, 'built');
    mkdirSync(built);
    fill(built, scratch);
    renameSync(built, folder);
  } catch (error) {
    // Another test file may have built the same thing meanwhile.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return folder;
}
