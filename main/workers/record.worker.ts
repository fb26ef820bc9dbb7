import type { Recorded } from '../../core/protocol/machine';
import type { RunSpec, Script } from '../../core/run/run-spec';
import { runScript } from '../run/run-script';
import { serveTask } from './port';

serveTask<{ spec: RunSpec; script: Script }, Recorded>(async ({ spec, script }) => {
  const { source, events } = (await runScript(spec, script)).run;
  return { source, events };
});
