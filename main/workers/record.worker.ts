import type { Recorded } from '../../core/protocol/machine';
import type { RunSpec, Script } from '../../core/run/run-spec';
import { tapeScript } from '../run/run-script';
import { serveTask } from './port';

serveTask<{ spec: RunSpec; script: Script }, Recorded>(({ spec, script }) =>
  tapeScript(spec, script),
);
