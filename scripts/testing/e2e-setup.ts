import { ensureDisplay } from '../display';
import { runNode } from '../script';

/** Gets what every end-to-end test needs, so that `npx playwright test FILE` is enough. */
export default async function setUp() {
  if (
    (await runNode(['scripts/cli.mjs', '--version'], {
      stdio: ['ignore', 'ignore', 'inherit'],
    })) !== 0
  ) {
    throw new Error('The build failed.');
  }
  if ((await runNode(['--import', 'tsx', 'scripts/testing/fetch-tools.ts'])) !== 0) {
    throw new Error('Electron could not be fetched.');
  }
  return ensureDisplay();
}
