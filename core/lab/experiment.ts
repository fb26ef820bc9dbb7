import type { Policy } from '../policy/policy';
import type { Script } from '../run/run-spec';

/** A run of the bundled kernel that the app can offer. It holds no results: the kernel makes them. */
export interface Experiment {
  label: string;
  policy: Policy;
  script: Script;
}
