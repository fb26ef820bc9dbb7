import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { thirdPartyLicences } from './release/licences';
import { ROOT } from './script';

const dist = join(ROOT, 'dist');

/** Bundles the command line, the main process, its workers and the page into `dist/`. */
export async function build(): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  const sources = await Promise.all([...nodeBundles(), pageBundle()].map(bundle));
  copyFileSync(join(ROOT, 'renderer', 'index.html'), join(dist, 'renderer', 'index.html'));
  writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), thirdPartyLicences(sources.flat()));
}

/** Gives the files that went in. */
async function bundle(options: esbuild.BuildOptions): Promise<string[]> {
  const common = { absWorkingDir: ROOT, bundle: true, minify: true, logLevel: 'warning' } as const;
  const { metafile } = await esbuild.build({ ...common, ...options, metafile: true });
  return Object.keys(metafile.inputs);
}

function nodeBundles(): esbuild.BuildOptions[] {
  const workers = readdirSync(join(ROOT, 'main', 'workers'))
    .filter((name) => name.endsWith('.worker.ts'))
    .map((name) => ({ in: `main/workers/${name}`, out: name.replace(/\.ts$/, '') }));
  const node: esbuild.BuildOptions = {
    platform: 'node',
    target: 'node20',
    outdir: dist,
    external: ['electron', 'v86/build/v86.wasm'],
  };
  return [
    {
      ...node,
      entryPoints: [
        { in: 'main/app/main.ts', out: 'main' },
        { in: 'main/app/preload.ts', out: 'preload' },
        { in: 'main/app/print-main.ts', out: 'print' },
        ...workers,
      ],
    },
    {
      ...node,
      entryPoints: [{ in: 'main/cli/main.ts', out: 'cli' }],
      banner: { js: '#!/usr/bin/env node' },
    },
  ];
}

function pageBundle(): esbuild.BuildOptions {
  return {
    entryPoints: [{ in: 'renderer/main.tsx', out: 'page' }],
    outdir: join(dist, 'renderer'),
    target: 'chrome140',
    loader: { '.woff2': 'file', '.woff': 'file' },
  };
}

if (require.main === module) void build();
