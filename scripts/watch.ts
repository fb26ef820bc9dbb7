import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as esbuild from 'esbuild';

export interface WatchedBundle {
  /** Resolves after the first build that has no error. */
  built: Promise<void>;
  stop(): Promise<void>;
}

/**
 * Builds a bundle whenever one of its sources changes, and calls `onChange` if a later build gave
 * other files. They are written here, because esbuild itself deletes them when a build fails.
 */
export async function watchBundle(
  options: esbuild.BuildOptions,
  onChange: () => void,
): Promise<WatchedBundle> {
  const hashes = new Map<string, string>();
  let onBuilt = (): void => {};
  const built = new Promise<void>((resolve) => (onBuilt = resolve));

  function write({ errors, outputFiles = [] }: esbuild.BuildResult): void {
    if (errors.length > 0) return;
    const isFirst = hashes.size === 0;
    const changed = outputFiles.filter(({ path, hash }) => hashes.get(path) !== hash);
    for (const { path, hash, contents } of changed) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, contents);
      hashes.set(path, hash);
    }
    if (isFirst) onBuilt();
    else if (changed.length > 0) onChange();
  }

  const writer: esbuild.Plugin = { name: 'write', setup: (build) => build.onEnd(write) };
  const plugins = [...(options.plugins ?? []), writer];
  const context = await esbuild.context({ ...options, write: false, plugins });
  await context.watch();
  return { built, stop: () => context.dispose() };
}
