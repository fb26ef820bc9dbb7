import type { RunSpec } from '../../core/run/run-spec';
import { loadBundledGuest } from './bundled-guest';
import type { Guest } from './guest';

/** Throws an InputError for files that cannot boot. */
export async function loadGuest(spec: RunSpec): Promise<Guest> {
  if (spec.kernel === undefined) return loadBundledGuest(spec);
  const { loadOwnGuest } = await import('../own-kernel/own-guest');
  return loadOwnGuest({ ...spec, kernel: spec.kernel });
}
