import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as esbuild from 'esbuild';

const root = join(__dirname, '..');
const dist = join(root, 'dist');
const common: esbuild.BuildOptions = { absWorkingDir: root, bundle: true, logLevel: 'warning' };

/** Bundles the command line, the main process, its workers and the page into `dist/`. */
export async function build(): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  await Promise.all([buildNode(), buildPage()]);
}

async function buildNode(): Promise<void> {
  const workers = readdirSync(join(root, 'main', 'workers'))
    .filter((name) => name.endsWith('.worker.ts'))
    .map((name) => ({ in: `main/workers/${name}`, out: name.replace(/\.ts$/, '') }));
  const node: esbuild.BuildOptions = {
    ...common,
    platform: 'node',
    target: 'node20',
    outdir: dist,
    minify: true,
    external: ['electron', 'v86/build/v86.wasm'],
  };
  await Promise.all([
    esbuild.build({
      ...node,
      entryPoints: [
        { in: 'main/app/main.ts', out: 'main' },
        { in: 'main/app/preload.ts', out: 'preload' },
        ...workers,
      ],
    }),
    esbuild.build({
      ...node,
      entryPoints: [{ in: 'main/cli/main.ts', out: 'cli' }],
      banner: { js: '#!/usr/bin/env node' },
    }),
  ]);
}

async function buildPage(): Promise<void> {
  await esbuild.build({
    ...common,
    entryPoints: [{ in: 'renderer/main.tsx', out: 'page' }],
    outdir: join(dist, 'renderer'),
    target: 'chrome140',
    minify: true,
    loader: { '.woff2': 'file', '.woff': 'file' },
  });
  copyFileSync(join(root, 'renderer', 'index.html'), join(dist, 'renderer', 'index.html'));
}

if (require.main === module) void build();
