// `npm test`: the unit tests, then the window from source, then the app as it is shipped.
import { dirname, join } from 'node:path';
import { ensureBuilt } from './fresh-build.mjs';
import { packagedApp } from './release/layout';
import { archiveLinuxApp, packageApp, unpackLinuxApp } from './release/package-app';
import { inScratchFolder, runMain, runNode } from './script';

const VITEST = join(dirname(require.resolve('vitest/package.json')), 'vitest.mjs');
const PLAYWRIGHT = require.resolve('@playwright/test/cli');

async function testPackagedApp(scratch: string): Promise<number> {
  await packageApp();
  let { executable } = packagedApp();
  if (process.platform === 'linux') {
    await archiveLinuxApp();
    executable = await unpackLinuxApp(scratch);
  }
  const env = { ...process.env, MLFQ_LAB_APP: executable };
  const output = join('test-results', 'packaged');
  return runNode([PLAYWRIGHT, 'test', '--grep', '@packaged', '--output', output], { env });
}

const SUITES = {
  'unit tests': () => runNode([VITEST, 'run']),
  'the window, from source': () => runNode([PLAYWRIGHT, 'test']),
  'the packaged app': () => inScratchFolder(testPackagedApp),
};

runMain(async () => {
  await ensureBuilt();
  const failed = [];
  for (const [name, suite] of Object.entries(SUITES)) {
    console.log(`\n== ${name}`);
    if ((await suite()) !== 0) failed.push(name);
  }
  console.log(failed.length > 0 ? `\nFailed: ${failed.join('; ')}.` : '\nAll suites passed.');
  return failed.length > 0 ? 1 : 0;
});
