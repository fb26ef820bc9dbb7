import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { FAULTS, plantFault, POLICY_SOURCE } from './faults';
import { compile, IMAGES, link, sourcesIn } from './toolchain';

const FLAGS = ['-O2', '-fno-omit-frame-pointer'];
const SCRIPT = 'kernel/boot/kernel.ld';

/** The kernel, its faulty variants and their changes, by path under images/built. */
export function buildKernels(scratch: string): Map<string, Buffer> {
  const objectFolder = path.join(scratch, 'kernel');
  const common = [...sourcesIn('kernel'), ...sourcesIn('common')]
    .filter((source) => source !== POLICY_SOURCE)
    .map((source) => compile(source, objectFolder, FLAGS));

  const withPolicyFrom = (root: string, linkFlags: string[]): Buffer => {
    const policy = compile(POLICY_SOURCE, objectFolder, FLAGS, root);
    return link([...common, policy], SCRIPT, path.join(scratch, 'kernel.elf'), linkFlags);
  };
  const files = new Map([['kernel', withPolicyFrom(IMAGES, [])]]);

  const source = readFileSync(path.join(IMAGES, POLICY_SOURCE), 'utf8');
  const faultyRoot = path.join(scratch, 'faulty');
  mkdirSync(path.dirname(path.join(faultyRoot, POLICY_SOURCE)), { recursive: true });
  for (const [id, fault] of Object.entries(FAULTS)) {
    writeFileSync(path.join(faultyRoot, POLICY_SOURCE), plantFault(source, id, fault));
    files.set(`faults/${id}`, withPolicyFrom(faultyRoot, ['--strip-all']));
  }

  const file = `images/${POLICY_SOURCE}`;
  const changes = Object.entries(FAULTS).map(([id, fault]) => [id, { file, ...fault }] as const);
  const json = JSON.stringify(Object.fromEntries(changes), null, 2);
  return files.set('faults/changes.json', Buffer.from(`${json}\n`));
}
