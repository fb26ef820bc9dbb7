import type { RunSpec } from '../../core/run/run-spec';
import { loadBundledGuest } from './bundled-guest';
import type { Guest } from './guest';
import type { Session } from './session';

/** Throws an InputError for files that cannot boot. `boot` is for a trial run of a user's kernel. */
export async function loadGuest(
  spec: RunSpec,
  boot: (guest: Guest) => Promise<Session>,
): Promise<Guest> {
  if (spec.kernel === undefined) return loadBundledGuest(spec);
  const { loadOwnGuest } = await import('../own-kernel/own-guest');
  return loadOwnGuest({ ...spec, kernel: spec.kernel }, boot);
}
