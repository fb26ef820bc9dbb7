// `npm run cli`: the command line of this checkout.
import { createRequire } from 'node:module';
import { ensureBuilt, returnToUsersFolder } from './fresh-build.mjs';

await ensureBuilt();
returnToUsersFolder();
createRequire(import.meta.url)('../dist/cli.js');
