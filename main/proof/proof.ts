/** What a report carries so that it can be marked. docs/hand-in-files.md describes the format. */
import type { Claim } from '../../core/marking/submission';
import type { Policy } from '../../core/policy/policy';
import type { SavedRun } from '../../core/saved-run/saved-run';
import { MB, type Limits } from '../archives/allowance';

export const RUN_ORIGINS = ['live', 'saved', 'log', 'bundled'] as const;
export type RunOrigin = (typeof RUN_ORIGINS)[number];

export interface Proof {
  policy: Policy;
  sources: { name: string; files: Map<string, Uint8Array> } | null;
  runs: { name: string; run: SavedRun; origin: RunOrigin }[];
  claim: Claim | null;
}

export interface UnpackedProof {
  policy: Policy;
  /** The path of the project's folder. */
  sources: string | null;
  runs: { name: string; origin: RunOrigin; path: string }[];
  claim: Claim | null;
  /** A sentence for each source that was left out or renamed, as from an archive. */
  skipped: string[];
}

export const PROOF_FORMAT = 'mlfq-lab-proof';
export const PROOF_VERSION = 1;
export const MANIFEST = 'proof.json';
/** The attachment's name in a PDF. */
export const PROOF_FILE_NAME = 'mlfq-lab-proof.zip';
/** The namespace of the DOCX part, which a word processor may rename but does not change. */
export const PROOF_NAMESPACE = 'urn:mlfq-lab:proof';

export const MAX_PACKED_BYTES = 16 * MB;
export const PROOF_LIMITS: Limits = { bytes: 128 * MB, entries: 6000, of: 'a report’s proof' };
export const MAX_RUNS = 100;
export const MAX_NAME_LENGTH = 200;
