import JSZip from 'jszip';
import { InputError } from '../../core/input-error';
import {
  formatSavedRun,
  MAX_SAVED_RUN_BYTES,
  SAVED_RUN_EXTENSION,
} from '../../core/saved-run/saved-run';
import { Allowance } from '../archives/allowance';
import { folderName } from '../archives/entry-name';
import { sizeText } from '../files/read';
import { scrub, withoutHostPaths } from './host-paths';
import {
  MANIFEST,
  MAX_NAME_LENGTH,
  MAX_PACKED_BYTES,
  MAX_RUNS,
  PROOF_FORMAT,
  PROOF_LIMITS,
  PROOF_VERSION,
  type Proof,
} from './proof';

/** So that the same proof is the same bytes. It is a date that a zip can hold in any time zone. */
const NO_DATE = new Date(Date.UTC(2000, 0, 1));
const ADVICE = 'Take a long run out of the report, or export it without the proof.';

/** A plain zip. Throws an InputError for a proof that `unpackProof` would refuse as too large. */
export async function packProof({ policy, sources, runs, claim }: Proof): Promise<Uint8Array> {
  if (runs.length > MAX_RUNS) throw tooLarge(`it may hold ${MAX_RUNS} runs`);
  const files = new Map<string, Uint8Array>();
  const listed = runs.map(({ name, run, origin }, index) => {
    const file = `runs/${index + 1}.${SAVED_RUN_EXTENSION}`;
    const bytes = Buffer.from(formatSavedRun(withoutHostPaths(run)));
    if (bytes.length > MAX_SAVED_RUN_BYTES) {
      throw tooLarge(`a run may be up to ${sizeText(MAX_SAVED_RUN_BYTES)}`);
    }
    files.set(file, bytes);
    return { name: scrub(name).slice(0, MAX_NAME_LENGTH), origin, file };
  });
  for (const [name, bytes] of sources?.files ?? []) files.set(`sources/${name}`, bytes);
  const manifest = {
    format: PROOF_FORMAT,
    version: PROOF_VERSION,
    policy,
    sources: sources && { name: folderName(sources.name) },
    runs: listed,
    claim,
  };

  const zip = new JSZip();
  const allowance = new Allowance(PROOF_LIMITS);
  const all = [
    [MANIFEST, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`)] as const,
    ...files,
  ];
  for (const [name, bytes] of all) {
    allowance.spend('The proof', bytes.length, 1);
    zip.file(name, bytes, { date: NO_DATE, createFolders: false });
  }
  const packed = await zip.generateAsync({ type: 'uint8array', compression: 'DEFLATE' });
  if (packed.length <= MAX_PACKED_BYTES) return packed;
  throw tooLarge(`it may be up to ${sizeText(MAX_PACKED_BYTES)} when packed`);
}

function tooLarge(limit: string): InputError {
  return new InputError(`The report’s proof is too large: ${limit}. ${ADVICE}`);
}
