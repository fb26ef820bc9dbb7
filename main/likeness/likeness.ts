import { basename } from 'node:path';
import { unlessMalformed } from '../../core/debug-info/byte-reader';
import { definitionsOf } from '../../core/likeness/definitions';
import { NOT_THEIR_KERNEL, NOT_THEIR_SOURCES, type Likeness } from '../../core/likeness/likeness';
import { shapeOf, type Scheduler } from '../../core/likeness/scheduler';
import { readProgram, type Program } from '../../core/own-kernel/program';
import { inWords } from '../../core/text/plural';
import { sha256 } from '../build/tree';
import { folderSources, listingOf, OTHER } from '../debugger/folder-sources';
import { readBundledScheduler } from '../files/bundled-scheduler';
import { readKernelFile, type KernelFile } from '../own-kernel/kernel-file';
import { locateBuild, type BuildFiles } from '../own-kernel/locate';
import { unlessUnreadable } from '../own-kernel/other-sources';
import { hasEventPort, imageHash, ourKernelLike } from '../own-kernel/our-kernels';
import { starterFiles } from '../starter/starter';
import { isStarterKernel } from '../starter/starter-guest';
import { readScheduler, schedulerOfTexts } from './kernel-sources';

export interface Handed {
  /** What was booted: a build folder or a kernel file. Absent if it did not build. */
  kernel?: string;
  /** The submitted folder, and the tree that it is laid over. */
  folder?: string;
  base?: string;
  isBuiltByApp: boolean;
}

interface Binary extends KernelFile {
  files: BuildFiles;
}

const PRINT_DIGITS = 24;
const MAX_NAMES_SHOWN = 3;
/** Short functions are alike by chance. */
const SHARE_WORTH_TELLING = 0.5;
const NOT_MADE = 'was not made from the sources beside it';
const NOT_LISTED =
  'is not the kernel that make listed in kernel.asm, so it was perhaps not made from the sources beside it';
const UNCHANGED_STARTER = 'The scheduler is the starter project’s round-robin, unchanged.';

/** Never throws: what cannot be read has no print. */
export async function likenessOf({
  kernel,
  folder,
  base,
  isBuiltByApp,
}: Handed): Promise<Likeness> {
  const likeness: Likeness = { prints: [], isBundled: false, facts: [] };
  const scheduler =
    folder === undefined ? null : await readScheduler({ folder, base }).catch(() => null);
  try {
    if (scheduler) addSource(likeness, scheduler);
    const booted = binaryAt(kernel);
    if (booted) likeness.prints.push(printOf(booted));
    const isRun = !isBuiltByApp && booted !== null;
    const handed = isRun ? booted : binaryAt(folder);
    if (handed) addBinary(likeness, handed, scheduler, isRun);
  } catch {
    // The verdict must not be lost over this, and what was found so far is true.
  }
  return likeness;
}

function addSource(likeness: Likeness, scheduler: Scheduler): void {
  likeness.prints.push(`source:${sha256(scheduler.text).slice(0, PRINT_DIGITS)}`);
  const isStarter = scheduler.parts.some(({ file }) => file === 'scheduler.c');
  if (isStarter && scheduler.text === starterText()) likeness.facts.push(UNCHANGED_STARTER);

  const files = new Map(scheduler.parts.map((it) => [shapeOf(it), it.file]));
  const ours = bundledShapes();
  const taken = ours.filter((it) => files.has(it));
  if (taken.join().length < SHARE_WORTH_TELLING * ours.join().length) return;
  likeness.isBundled = taken.length === ours.length;
  const where = listOf([...new Set(taken.flatMap((it) => files.get(it) ?? []))]);
  const amount = likeness.isBundled ? 'all' : `${taken.length} of the ${ours.length}`;
  likeness.facts.push(
    `Apart from names, ${amount} functions of the app’s own mlfq.c are in ${where}.`,
  );
}

/** For the kernel file that was handed in. `isRun` is false if the sources were built instead. */
function addBinary(
  likeness: Likeness,
  binary: Binary,
  scheduler: Scheduler | null,
  isRun: boolean,
): void {
  const { facts } = likeness;
  const program = readProgram(binary.bytes, binary.elf);
  const subject = `The file ${basename(binary.files.kernel)}`;
  const ours = ourKernelLike(binary);
  const isOurSource =
    hasEventPort(program.symbols, binary.bytes) && !isStarterKernel(program.symbols, binary.bytes);
  if (ours?.origin === 'bundled') facts.push(`${subject} is a copy of the app’s bundled kernel.`);
  else if (ours) facts.push(`${subject} is a copy of the app’s exercise kernel “${ours.id}”.`);
  else if (isOurSource)
    facts.push(
      `${subject} has the bundled kernel’s boot options and event port, as only a build of that kernel’s source does.`,
    );
  likeness.isBundled ||= isRun && ours !== undefined;

  const print = printOf(binary);
  if (!isRun && likeness.prints.includes(print)) return;
  const difference = scheduler && differenceOf(binary, program, scheduler);
  const judged = isRun ? 'The verdict is on that file.' : 'That file was not run.';
  if (difference) facts.push(`${subject} ${difference}. ${judged}`);
  if (!isRun) likeness.heldPrint = print;
  else if (ours) likeness.caution = NOT_THEIR_KERNEL;
  else if (difference) likeness.caution = NOT_THEIR_SOURCES;
}

/** What is known of a kernel file that does not go with these sources, as a predicate. */
function differenceOf(binary: Binary, program: Program, { parts }: Scheduler): string | null {
  const { files } = binary;
  // Ours have no debug information, but only one tree can give them.
  const isOurTree = parts.some(({ file }) => basename(file) === 'mlfq.c');
  if (ourKernelLike(binary) && !isOurTree) return NOT_MADE;
  const listing = listingOf(files, program);
  const sources = unlessMalformed(() => folderSources(files, program, listing)) ?? [];
  const others = [...sources].flatMap(([name, it]) =>
    'problem' in it && it.problem.includes(OTHER) ? name : [],
  );
  if (others.length > 0) {
    const verb = others.length === 1 ? 'differs' : 'differ';
    return `${NOT_MADE}: ${listOf(others)} ${verb}, which any edit after the last make can cause`;
  }
  const macros = new Set(parts.flatMap(({ kind, names }) => (kind === 'macro' ? names : [])));
  // The compiler may drop or rename any other function.
  const exported = parts.filter(
    ({ kind, isStatic, isConditional, words }) =>
      kind === 'function' && !isStatic && !isConditional && !words.includes('inline'),
  );
  const absent = exported
    .flatMap(({ names }) => names)
    .filter((name) => !macros.has(name) && !program.symbols.get(name));
  if (!program.symbols.isEmpty && absent.length > 0)
    return `${NOT_MADE}: it lacks their ${listOf(absent.map((it) => `${it}()`))}`;
  return listing === null ? NOT_LISTED : null;
}

function binaryAt(path: string | undefined): Binary | null {
  if (path === undefined) return null;
  return unlessUnreadable(() => {
    // Naming a disk, any disk, keeps a folder that lacks its own from being refused.
    const files = locateBuild(path, path);
    return { files, ...readKernelFile(files.kernel) };
  });
}

function printOf(binary: Binary): string {
  return `kernel:${imageHash(binary).slice(0, PRINT_DIGITS)}`;
}

function listOf(names: string[]): string {
  const more = names.length - MAX_NAMES_SHOWN;
  return inWords([
    ...names.sort().slice(0, MAX_NAMES_SHOWN),
    ...(more > 0 ? [`${more} more`] : []),
  ]);
}

let [knownStarter, knownShapes]: [string?, string[]?] = [];

function starterText(): string | undefined {
  if (knownStarter !== undefined) return knownStarter;
  const files = [...starterFiles()].filter(([name]) => /^(?!user\/).*\.[ch]$/.test(name));
  const texts = new Map(files.map(([name, bytes]) => [name, bytes.toString()]));
  const compiled = new Set([...texts.keys()].filter((it) => it.endsWith('.c')));
  return (knownStarter = schedulerOfTexts(new Map([...texts].sort()), compiled)?.text);
}

function bundledShapes(): string[] {
  return (knownShapes ??= definitionsOf('mlfq.c', readBundledScheduler()).flatMap((it) =>
    it.kind === 'function' ? shapeOf(it) : [],
  ));
}
