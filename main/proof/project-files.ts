import { posix } from 'node:path';
import { isLink, planOf, type Part, type Tree } from '../../core/build/plan';
import { SourceTree, type Sources } from '../build/tree';

/** The builder takes the disk's shape from these, whether or not a source includes them. */
const DISK_HEADERS = ['types.h', 'param.h', 'fs.h'];
const DISK_MAKER = 'mkfs.c';

/**
 * What the builder needs to make the same kernel and disk with no base, by relative POSIX path. If
 * the Makefile does not say what that is, it is every source. It needs no compiler.
 */
export async function projectFiles(sources: Sources): Promise<Map<string, Uint8Array>> {
  const tree = await SourceTree.read(sources);
  const files = new Map<string, Uint8Array>();
  for (const name of [...neededOf(tree)].sort()) {
    if (!tree.listing.entries.has(name) || tree.whyUnusable(name)) continue;
    files.set(name, await tree.bytesOf(name));
  }
  return files;
}

function neededOf(tree: SourceTree): Set<string> {
  const needed = new Set<string>();
  const plan = planOf(viewOf(tree, tree.names, (name) => needed.add(name)));
  if (!plan) return new Set(tree.files.keys());

  const add = (names: string[]): void => names.forEach((name) => needed.add(name));
  const addPart = (part: Part): void => {
    if (!isLink(part)) return add([part.target]);
    if (part.script) add([part.script]);
    for (const unit of part.units) {
      add(tree.filesReadBy(unit));
      // The builder writes this one itself, so what lies in the folder was left by make.
      if (unit.text !== undefined) needed.delete(unit.source);
    }
    part.blobs.forEach(addPart);
  };
  [plan.kernel, ...plan.disk].forEach(addPart);
  for (const source of tree.files.keys()) {
    const last = posix.basename(source);
    if (last === DISK_MAKER) add([source]);
    if (DISK_HEADERS.includes(last)) add(tree.filesReadBy({ object: '', source, flags: [] }));
  }

  // With $(wildcard), a file can matter by merely being there.
  const kept = tree.names.filter((name) => needed.has(name));
  const isSame = JSON.stringify(planOf(viewOf(tree, kept))) === JSON.stringify(plan);
  return isSame ? needed : new Set([...needed, ...tree.files.keys()]);
}

/** The tree as if it had only these names. `onRead` hears of each text that is asked for. */
function viewOf(tree: SourceTree, names: readonly string[], onRead?: (name: string) => void): Tree {
  const present = new Set(names);
  return {
    names,
    whyUnusable: (name) => tree.whyUnusable(name),
    textOf(name) {
      onRead?.(name);
      return present.has(name) ? tree.textOf(name) : undefined;
    },
  };
}
