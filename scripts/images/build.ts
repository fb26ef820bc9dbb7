/** Builds images/built from the guest's source. With --check, fails if it is stale instead. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { type BuiltFiles, staleFiles, updateFiles } from './built-files';
import { buildKernels } from './kernels';
import { buildDisk, buildTestProgram } from './programs';
import { IMAGES } from './toolchain';

const BUILT = path.join(IMAGES, 'built');

function buildAll(): BuiltFiles {
  const scratch = mkdtempSync(path.join(tmpdir(), 'mlfq-lab-images-'));
  try {
    return new Map([
      ...buildKernels(scratch),
      ['fs.img', buildDisk(scratch)],
      ...buildTestProgram(scratch),
    ]);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function main(): void {
  const { values } = parseArgs({ options: { check: { type: 'boolean' } } });
  const files = buildAll();
  if (!values.check) {
    console.log(`Built ${files.size} files, of which ${updateFiles(BUILT, files).length} changed.`);
    return;
  }
  const stale = staleFiles(BUILT, files);
  if (stale.length > 0) {
    throw new Error(`Stale in images/built: ${stale.join(', ')}. Run \`npm run images\`.`);
  }
  console.log('images/built matches its source.');
}

try {
  main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
