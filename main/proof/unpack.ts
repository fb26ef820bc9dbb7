import { join } from 'node:path';
import * as z from 'zod';
import { RULES } from '../../core/check/verdict';
import { InputError, messageOf } from '../../core/input-error';
import type { Policy } from '../../core/policy/policy';
import { makePolicy } from '../../core/policy/policy-file';
import { SAVED_RUN_EXTENSION } from '../../core/saved-run/saved-run';
import { Allowance, MB } from '../archives/allowance';
import { damaged } from '../archives/damage';
import { Destination } from '../archives/destination';
import { folderName, partsOf, shownName } from '../archives/entry-name';
import { wholeOf, withZip, writeEntries, type ZipEntry } from '../archives/zip';
import { sizeText } from '../files/read';
import {
  MANIFEST,
  MAX_NAME_LENGTH,
  MAX_PACKED_BYTES,
  MAX_RUNS,
  PROOF_FORMAT,
  PROOF_LIMITS,
  PROOF_VERSION,
  RUN_ORIGINS,
  type UnpackedProof,
} from './proof';

const name = z.string().max(MAX_NAME_LENGTH);
const envelope = z.object({ format: z.literal(PROOF_FORMAT), version: z.int().min(1) });
const manifestSchema = z.object({
  policy: z.unknown(),
  sources: z.object({ name }).nullable(),
  runs: z.array(z.object({ name, origin: z.enum(RUN_ORIGINS), file: name })).max(MAX_RUNS),
  claim: z
    .object({
      outcome: z.enum(['follows', 'broken', 'inconclusive']),
      rule: z.enum(RULES).nullable(),
      crashed: z.boolean(),
    })
    .nullable(),
});
type Manifest = z.infer<typeof manifestSchema> & { policy: Policy };

const SOURCES = 'sources/';
/** A folder that has a build of its own is run as it is, and a proof's sources must be built. */
const READY_BUILD = /^(kernel|kernelmemfs|[^/]*\.img)$/i;

/**
 * Writes the sources and the runs below `into`, which should be new or empty. The runs are not
 * parsed here. `label` is what a refusal calls the proof, such as "The proof in report.pdf".
 */
export async function unpackProof(
  packed: Uint8Array,
  into: string,
  label = 'The report’s proof',
): Promise<UnpackedProof> {
  if (packed.length > MAX_PACKED_BYTES) {
    throw new InputError(`${label} is too large: it may be up to ${sizeText(MAX_PACKED_BYTES)}.`);
  }
  const allowance = new Allowance(PROOF_LIMITS);
  const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  return withZip(bytes, label, allowance, async (entries) => {
    const files = entries.filter(({ type }) => type === 'file');
    const { policy, sources, runs, claim } = await readManifest(files, label);
    const runFiles = runs.map(({ file }, index) => {
      const entry = files.find((it) => it.name === file);
      if (!entry) throw damaged(label, `it lacks ${shownName(file)}`);
      return { ...entry, name: `${index + 1}.${SAVED_RUN_EXTENSION}` };
    });
    const sourceFiles = files
      .filter((it) => sources && it.name.startsWith(SOURCES))
      .map((it) => ({ ...it, name: it.name.slice(SOURCES.length), modified: undefined }))
      .filter((it) => !isReadyBuild(it.name));

    const folder = sources && join(into, 'sources', folderName(sources.name));
    const project = folder ? new Destination(label, folder, allowance) : null;
    if (project) await writeEntries(sourceFiles, project);
    await writeEntries(runFiles, new Destination(label, join(into, 'runs'), allowance));
    return {
      policy,
      sources: folder,
      runs: runs.map(({ name, origin }, index) => ({
        name: name.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' '),
        origin,
        path: join(into, 'runs', runFiles[index]?.name ?? ''),
      })),
      claim,
      skipped: project?.skipped ?? [],
    };
  });
}

function isReadyBuild(name: string): boolean {
  const parts = partsOf(name);
  return !('refusal' in parts) && READY_BUILD.test(parts.at(-1) ?? '');
}

async function readManifest(files: ZipEntry[], label: string): Promise<Manifest> {
  const entry = files.find((it) => it.name === MANIFEST);
  if (!entry) throw damaged(label, `it has no ${MANIFEST}`);
  const json = entry.size <= MB ? parseJson(await wholeOf(entry)) : undefined;
  const version = envelope.safeParse(json).data?.version;
  if (version === undefined) throw damaged(label, `its ${MANIFEST} cannot be read`);
  if (version > PROOF_VERSION) {
    throw new InputError(
      `${label} was made by a newer MLFQ Lab (format ${version}; this one reads ${PROOF_VERSION}). Update the app to read it.`,
    );
  }
  const { data, error } = manifestSchema.safeParse(json);
  if (!data) throw damaged(label, `${error.issues[0]?.path.join('.')} in its ${MANIFEST} is wrong`);
  try {
    return { ...data, policy: makePolicy(data.policy) };
  } catch (fault) {
    throw new InputError(`${label} has a policy that cannot be used. ${messageOf(fault)}`);
  }
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}
