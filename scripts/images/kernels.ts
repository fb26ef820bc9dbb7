import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { readElf } from '../../core/debug-info/elf';
import { BUNDLED, DEBUG_PACK, KERNEL_IN_PACK } from '../../main/debugger/bundled-debug';
import { packFiles } from '../../main/debugger/file-pack';
import type { BuiltFiles } from './built-files';
import { FAULTS, plantFault, POLICY_SOURCE } from './faults';
import { compile, IMAGES, link, sourceFilesIn, sourcesIn } from './toolchain';

const FLAGS = ['-O2', '-fno-omit-frame-pointer'];
const DEBUG_FLAGS = [...FLAGS, '-g'];
const SCRIPT = 'kernel/boot/kernel.ld';
const FOLDERS = ['kernel', 'common'];
/** The window spans the whole pack, so each kernel costs only what sets it apart. */
const COMPRESSION = { [constants.BROTLI_PARAM_QUALITY]: 10, [constants.BROTLI_PARAM_LGWIN]: 24 };

/** The kernel, its faulty variants, their changes and their debug builds, by path under images/built. */
export function buildKernels(scratch: string): BuiltFiles {
  const plain = kernelMaker(path.join(scratch, 'kernel'), FLAGS);
  const withDebugInfo = kernelMaker(path.join(scratch, 'debug'), DEBUG_FLAGS);
  const files: BuiltFiles = new Map();
  const pack = new Map(
    [...sourceFilesIn(FOLDERS)].map(([name, bytes]) => [`${BUNDLED}/${name}`, bytes]),
  );

  const add = (id: string, file: string, policy: string, linkFlags: string[]): void => {
    const [kernel, twin] = [plain(policy, linkFlags), withDebugInfo(policy, [])];
    if (loadedFrom(kernel) !== loadedFrom(twin)) {
      throw new Error(`Compiling with -g changes the code of ${file}.`);
    }
    files.set(file, kernel);
    pack.set(`${id}/${POLICY_SOURCE}`, Buffer.from(policy)).set(`${id}/${KERNEL_IN_PACK}`, twin);
  };
  const source = readFileSync(path.join(IMAGES, POLICY_SOURCE), 'utf8');
  add(BUNDLED, 'kernel', source, []);
  for (const [id, fault] of Object.entries(FAULTS)) {
    add(id, `faults/${id}`, plantFault(source, id, fault), ['--strip-all']);
  }
  files.set(DEBUG_PACK, brotliCompressSync(packFiles(pack), { params: COMPRESSION }));

  const file = `images/${POLICY_SOURCE}`;
  const changes = Object.entries(FAULTS).map(([id, fault]) => [id, { file, ...fault }] as const);
  const json = JSON.stringify(Object.fromEntries(changes), null, 2);
  return files.set('faults/changes.json', Buffer.from(`${json}\n`));
}

/** Compiles all but the policy's source once, and gives a function that links a kernel for each. */
function kernelMaker(
  folder: string,
  flags: string[],
): (policy: string, linkFlags: string[]) => Buffer {
  const common = FOLDERS.flatMap((it) => sourcesIn(it))
    .filter((source) => source !== POLICY_SOURCE)
    .map((source) => compile(source, folder, flags));
  const root = path.join(folder, 'policy');
  mkdirSync(path.dirname(path.join(root, POLICY_SOURCE)), { recursive: true });
  return (policy, linkFlags) => {
    writeFileSync(path.join(root, POLICY_SOURCE), policy);
    const object = compile(POLICY_SOURCE, folder, flags, root);
    return link([...common, object], SCRIPT, path.join(folder, 'kernel.elf'), linkFlags);
  };
}

/** All that a boot loader takes from the file. */
function loadedFrom(kernel: Buffer): string {
  const { entry, segments } = readElf(kernel);
  const loaded = segments.map(({ offset, fileSize, ...place }) => ({
    ...place,
    bytes: kernel.toString('base64', offset, offset + fileSize),
  }));
  return JSON.stringify([entry, loaded]);
}
