import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** Contents by path, with forward slashes, under one folder. */
export type BuiltFiles = Map<string, Buffer>;

function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .map((name) => name.split(path.sep).join('/'));
}

/** The files that `folder` lacks, has with other contents, or should not have. */
export function staleFiles(folder: string, files: BuiltFiles): string[] {
  const present = new Set(filesIn(folder));
  const isFresh = (name: string): boolean =>
    present.has(name) && files.get(name)?.equals(readFileSync(path.join(folder, name))) === true;
  return [...new Set([...files.keys(), ...present])].filter((name) => !isFresh(name));
}

/** Makes `folder` hold exactly `files`, and returns the names that changed. */
export function updateFiles(folder: string, files: BuiltFiles): string[] {
  const stale = staleFiles(folder, files);
  for (const name of stale) {
    const target = path.join(folder, name);
    const contents = files.get(name);
    mkdirSync(path.dirname(target), { recursive: true });
    if (contents) writeFileSync(target, contents);
    else rmSync(target);
  }
  return stale;
}
