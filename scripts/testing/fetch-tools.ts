// A program of its own, because the code that fetches is behind an `import()` of TypeScript, which
// Playwright's loader cannot follow.
import { findElectron } from '../../main/launch/find-electron';
import { runMain } from '../script';
import setUpCompiler from './compiler-setup';

runMain(async () => {
  await findElectron();
  await setUpCompiler();
  return 0;
});
