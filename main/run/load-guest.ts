import type { RunSpec } from '../../core/run/run-spec';
import { loadBundledGuest } from './bundled-guest';
import type { Guest } from './guest';

/** Throws an InputError for files that cannot boot. */
export function loadGuest(spec: RunSpec): Guest {
  return loadBundledGuest(spec);
}
