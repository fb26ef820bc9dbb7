import type { Revision } from '../../../core/report/code/changes';
import { MAX_SOURCE_BYTES, mayBeSource } from '../../../core/report/code/source-files';
import { SourceCollector } from '../source-collector';
import { TooLarge } from './delta';
import { findCommit } from './history';
import type { ObjectStore } from './objects';
import { withRepository } from './repository';

const ID_BYTES = 20;
const FOLDER_MODE = '40000';
const FILE_MODE = /^100\d{3}$/;

interface TreeEntry {
  mode: string;
  name: string;
  id: string;
}

/** The source files that `folder` held at a revision of the repository that it is in. */
export function readRevisionSources(
  folder: string,
  revision: string,
): { sources: SourceCollector; commit: Revision } {
  return withRepository(folder, (repository) => {
    const { objects } = repository;
    const commit = findCommit(repository, revision);
    const sources = new SourceCollector(`Revision ${commit.id.slice(0, 8)} of ${folder}`);

    const walk = (tree: string, prefix: string): void => {
      for (const { mode, name, id } of readTree(objects, tree)) {
        const path = prefix + name;
        sources.visit(path);
        if (!mayBeSource(name, mode === FOLDER_MODE ? 'folder' : 'file')) continue;
        if (mode === FOLDER_MODE) walk(id, `${path}/`);
        else if (FILE_MODE.test(mode)) addFile(path, id);
        else sources.skip(path, 'it is a link or a submodule');
      }
    };
    const addFile = (path: string, id: string): void => {
      try {
        sources.add(path, objects.read(id).data.subarray(0, MAX_SOURCE_BYTES + 1));
      } catch (error) {
        if (!(error instanceof TooLarge)) throw error;
        sources.skip(path, 'it is too large');
      }
    };

    let tree: string | undefined = commit.tree;
    for (const name of repository.subfolder) {
      const entries: TreeEntry[] = tree ? [...readTree(objects, tree)] : [];
      const isIt = (entry: TreeEntry): boolean => entry.name.normalize() === name.normalize();
      tree = entries.find((entry) => entry.mode === FOLDER_MODE && isIt(entry))?.id;
    }
    if (tree) walk(tree, '');
    return { sources, commit };
  });
}

/** Each entry is a mode, a space, a name, a NUL and an id. */
function* readTree(objects: ObjectStore, id: string): Generator<TreeEntry> {
  const { type, data } = objects.read(id);
  for (let at = 0; at < data.length;) {
    const space = data.indexOf(' ', at);
    const nameEnd = data.indexOf(0, at);
    if (type !== 'tree' || space < 0 || nameEnd < space) throw new Error(`tree ${id} is damaged`);
    const end = nameEnd + 1 + ID_BYTES;
    yield {
      mode: data.toString('latin1', at, space),
      name: data.toString('utf8', space + 1, nameEnd),
      id: data.toString('hex', nameEnd + 1, end),
    };
    at = end;
  }
}
